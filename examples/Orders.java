import java.util.List;

/** Two methods that cyclens warns about, and can fix. */
class Orders {
    static int shipping(int grams, boolean express) {
        int fee = grams > 2000 ? 900 : 400;
        return express ? 2 * fee : fee;
    }

    static int total(List<Item> items, Customer customer) {
        int cents = 0;
        for (Item item : items) {
            int price = item.cents() * item.count();
            if (item.count() >= 100) {
                price -= price / 5;
            } else if (item.count() >= 10) {
                price -= price / 10;
            }
            cents += price;
        }
        if (items.stream().anyMatch(Item::fragile) && !customer.collects()) {
            cents += 250;
        }

        // Apply the discounts
        if (customer.years() > 5 || customer.staff()) {
            cents -= cents / 20;
        } else if (customer.years() > 1) {
            cents -= cents / 50;
        }
        if (customer.voucher() > 0) {
            cents = cents > customer.voucher() ? cents - customer.voucher() : 0;
        }

        if (!customer.collects() && cents < 5000) {
            cents += shipping(500 * items.size(), customer.staff());
        }
        return cents;
    }

    static void restock(List<List<Item>> shelves, List<String> wanted) {
        for (List<Item> shelf : shelves) {
            if (!shelf.isEmpty()) {
                for (Item item : shelf) {
                    if (item.count() < 10) {
                        if (!wanted.contains(item.name())) {
                            if (item.fragile()) {
                                wanted.add("crate of " + item.name());
                            } else {
                                wanted.add(item.name());
                            }
                        }
                    }
                }
            }
        }
    }

    record Item(String name, int cents, int count, boolean fragile) {}

    record Customer(int years, int voucher, boolean staff, boolean collects) {}
}
