// The files that both editors are tried on, beside Java.

/** Each function is warned for its nesting, which guard clauses cure. `guard` is the first of them. */
export const WRAPPED = [
  {
    file: "ship.py",
    guard: /if order is None[^\n]*:\n[\d\s]*return\n/,
    text: `def ship(order):
    if order is not None:
        if order.paid:
            for box in order.boxes:
                for item in box:
                    if item.fragile:
                        wrap(item)
                    if item.cold:
                        chill(item)
                    if item.heavy:
                        label(item)
`,
  },
  {
    file: "ship.go",
    guard: /if order == nil[^\n]* \{\n[\d\s]*return\n/,
    text: `func ship(order *Order) {
	if order != nil {
		if order.paid {
			for _, box := range order.boxes {
				for _, item := range box {
					if item.fragile { wrap(item) }
					if item.cold { chill(item) }
					if item.heavy { label(item) }
				}
			}
		}
	}
}
`,
  },
  {
    file: "ship.ts",
    guard: /if \(order === null[^\n]*\n[\d\s]*return;/,
    text: `export function ship(order: { paid: boolean; boxes: number[][] } | null): void {
  if (order !== null) {
    if (order.paid) {
      for (const box of order.boxes) {
        for (const weight of box) {
          if (weight === 0) console.log("empty");
          if (weight < 0) console.log("wrong");
          if (weight > 9) console.log("heavy");
        }
      }
    }
  }
}
`,
  },
];

/** Not warned, so only a selection is offered an edit. The loop is at lines 3 to 5. */
export const SELECTED = `def total(prices):
    cents = 0
    for price in prices:
        if price > 0:
            cents += price
    return cents
`;

/** cyclens cannot extract from this, since `shown` has no type of its own written. TypeScript can. */
export const UNTYPED = `export function rows({ shown }: { shown: number[][] }) {
  for (const row of shown) {
    if (row.length === 0) console.log("empty");
    for (const cell of row) {
      if (cell < 0) console.log("wrong");
      if (cell > 9) console.log("large");
      if (cell > 99) console.log("huge");
    }
  }

  const count = shown.length;
  if (count === 0) console.log("no rows");
  if (count === 1) console.log("one row");
  if (count > 9) console.log("many rows");
  if (count > 99) console.log("too many rows");
  if (count % 2 === 1) console.log("odd");
  if (count % 10 === 0) console.log("round");
  console.log(count, shown);
}
`;
