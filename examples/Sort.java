/** Plain code stays near the line ω = 2ν, and gets no warning. */
class Sort {
    static void bubble(int[] values) {
        boolean moved;
        do {
            moved = false;
            for (int i = 1; i < values.length; i++) {
                if (values[i - 1] > values[i]) {
                    swap(values, i - 1, i);
                    moved = true;
                }
            }
        } while (moved);
    }

    static void swap(int[] values, int a, int b) {
        int kept = values[a];
        values[a] = values[b];
        values[b] = kept;
    }

    /** As many decisions as bubble has, but only a table. */
    static String ordinal(int place) {
        return switch (place) {
            case 1 -> "first";
            case 2 -> "second";
            case 3 -> "third";
            default -> place + "th";
        };
    }
}
