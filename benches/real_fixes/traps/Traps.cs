// Methods on which a careless edit goes wrong. Their loops are there to get them warned.
using System;
using System.Collections.Generic;
using static System.Console;

class Traps
{
    class Lock : IDisposable
    {
        public void Dispose() => WriteLine("released");
    }

    static readonly string colour = "outer";

    static void Guarded(object value, bool loud)
    {
        if (value is string text)
        {
            if (int.TryParse(text, out var size) || loud)
            {
                WriteLine(text.Length + size);
                for (var turn = 0; turn < 2; turn++)
                    for (var step = 0; step < 2; step++)
                        if (turn > step) WriteLine(turn);
            }
        }
    }

    static void Lifted(int? left, int right)
    {
        if (left <= right)
        {
            for (var turn = 0; turn < 2; turn++)
                for (var step = 0; step < 2; step++)
                    if (turn > step) WriteLine(turn);
        }
    }

    static void Unordered(double left, double right)
    {
        if (left <= right)
        {
            for (var turn = 0; turn < 2; turn++)
                for (var step = 0; step < 2; step++)
                    if (turn > step) WriteLine(turn);
        }
    }

    static void LooseOperators(bool? known, object value, bool loud)
    {
        if (known ?? loud)
        {
            if (value is null or 1 ? loud : !loud)
            {
                for (var turn = 0; turn < 2; turn++)
                    for (var step = 0; step < 2; step++)
                        if (turn > step) WriteLine(turn);
            }
        }
        WriteLine("after");
    }

    static void Patterns(object value)
    {
        if (value is not null and not 1)
        {
            for (var turn = 0; turn < 2; turn++)
                for (var step = 0; step < 2; step++)
                    if (turn > step) WriteLine(turn);
        }
    }

    static void DisposedLater(bool skip)
    {
        if (skip)
        {
            return;
        }
        else
        {
            using var held = new Lock();
            for (var turn = 0; turn < 2; turn++)
                for (var step = 0; step < 2; step++)
                    if (turn > step) WriteLine(turn);
        }
        WriteLine("unlocked work");
    }

    static void Shadowing(bool wanted)
    {
        WriteLine(colour);
        if (wanted)
        {
            var colour = "inner";
            WriteLine(colour);
            for (var turn = 0; turn < 2; turn++)
                for (var step = 0; step < 2; step++)
                    if (turn > step) WriteLine(turn);
        }
    }

    static void SameNameInEarlierBlock(bool wanted)
    {
        foreach (var size in new[] { 1 }) WriteLine(size);
        if (wanted)
        {
            var size = 2;
            WriteLine(size);
            for (var turn = 0; turn < 2; turn++)
                for (var step = 0; step < 2; step++)
                    if (turn > step) WriteLine(turn);
        }
    }

    static IEnumerable<int> Iterator(bool wanted)
    {
        if (wanted)
        {
            yield return 1;
            for (var turn = 0; turn < 2; turn++)
                for (var step = 0; step < 2; step++)
                    if (turn > step) WriteLine(turn);
        }
    }

    static void InFinally(bool wanted)
    {
        try
        {
            WriteLine("tried");
        }
        finally
        {
            if (wanted)
            {
                for (var turn = 0; turn < 2; turn++)
                    for (var step = 0; step < 2; step++)
                        if (turn > step) WriteLine(turn);
            }
        }
    }

    static void Text(bool wanted)
    {
        if (wanted)
        {
            WriteLine(@"top
                middle");
            for (var turn = 0; turn < 2; turn++)
                for (var step = 0; step < 2; step++)
                    if (turn > step) WriteLine(turn);
        }
    }

    static void Conditional(bool wanted)
    {
        if (wanted)
        {
            for (var turn = 0; turn < 2; turn++)
                for (var step = 0; step < 2; step++)
                    if (turn > step) WriteLine(turn);
        }
#if NEVER
        Never();
#else
        WriteLine("always");
#endif
    }

    static void Chain(int[] codes)
    {
        foreach (int code in codes)
        {
            if (code == 1) WriteLine("one");
            else if (code == 2) continue;
            else if (code == 3) break;
            else if (code == 4) WriteLine("four");
            WriteLine("next");
        }
    }

    static void Main()
    {
        foreach (var flag in new[] { false, true })
        {
            foreach (var value in new object[] { null, 1, "2", "x" })
            {
                Guarded(value, flag);
                LooseOperators(null, value, flag);
                LooseOperators(true, value, flag);
                Patterns(value);
            }
            DisposedLater(flag);
            Shadowing(flag);
            SameNameInEarlierBlock(flag);
            WriteLine(string.Concat(Iterator(flag)));
            InFinally(flag);
            Text(flag);
            Conditional(flag);
        }
        Lifted(null, 1);
        Unordered(double.NaN, 1);
        Chain(new[] { 1, 2, 4, 3, 1 });
    }
}
