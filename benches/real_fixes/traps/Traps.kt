// Functions on which a careless edit goes wrong. Their loops are there to get them warned.

fun guarded(text: String?, loud: Boolean) {
    if (text != null) {
        if (loud || text.isEmpty()) {
            println(text.length)
            for (turn in 0..1) {
                for (step in 0..1) if (turn > step) println(turn)
            }
        }
    }
}

fun unordered(left: Double, right: Double) {
    if (left <= right) {
        for (turn in 0..1) {
            for (step in 0..1) if (turn > step) println(turn)
        }
    }
}

fun looseOperators(known: Boolean?, value: Any, loud: Boolean) {
    if (known ?: loud) {
        if (value is String || loud xor true) {
            for (turn in 0..1) {
                for (step in 0..1) if (turn > step) println(turn)
            }
        }
    }
    println("after")
}

fun shadowed(size: Int) {
    if (size == 0) {
        return
    } else {
        val size = 9
        println(size)
        for (turn in 0..1) {
            for (step in 0..1) if (turn > step) println(turn)
        }
    }
    println(size)
}

fun inLambda(sizes: List<Int>) {
    sizes.forEach { size ->
        if (size > 0) {
            for (turn in 0..1) {
                for (step in 0..1) if (turn > step) println(turn)
            }
        }
    }
    println("after")
}

fun valued(small: Boolean): Int {
    val size = if (small) {
        return 0
    } else {
        for (turn in 0..1) {
            for (step in 0..1) if (turn > step) println(turn)
        }
        2
    }
    return size
}

fun lambdaValue(small: Boolean): Int = run {
    if (small) {
        return@run 0
    } else {
        for (turn in 0..1) {
            for (step in 0..1) if (turn > step) println(turn)
        }
        2
    }
}

fun rawText(wanted: Boolean) {
    if (wanted) {
        println("""top
            middle""")
        for (turn in 0..1) {
            for (step in 0..1) if (turn > step) println(turn)
        }
    }
}

fun chain(codes: List<Int>) {
    for (code in codes) {
        if (code == 1) {
            println("one")
        } else if (code == 2) {
            continue
        } else if (code == 3) {
            break
        } else if (code == 4) {
            println("four")
        }
        println("next")
    }
}

enum class Colour { RED, GREEN, BLUE, BLACK, WHITE }

fun notExhaustive(colour: Colour) {
    if (colour == Colour.RED) {
        println("red")
    } else if (colour == Colour.GREEN) {
        println("green")
    } else if (colour == Colour.BLUE) {
        println("blue")
    } else if (colour == Colour.BLACK) {
        println("black")
    }
}

class Box(wanted: Boolean) {
    init {
        if (wanted) {
            for (turn in 0..1) {
                for (step in 0..1) if (turn > step) println(turn)
            }
        }
    }

    init {
        println("made")
    }
}

fun main() {
    for (flag in listOf(false, true)) {
        listOf(null, "", "ab").forEach { guarded(it, flag) }
        listOf(null, false, true).forEach { looseOperators(it, if (flag) 1 else "", flag) }
        println(valued(flag) + lambdaValue(flag))
        rawText(flag)
        Box(flag)
    }
    unordered(1.0, 2.0)
    unordered(Double.NaN, 2.0)
    shadowed(1)
    inLambda(listOf(0, 1))
    chain(listOf(1, 2, 4, 3, 1))
    Colour.entries.forEach(::notExhaustive)
}
