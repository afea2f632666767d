export const COLUMNS = 50;

/** Numbers with up to two decimals, in turn with 20,000 distinct texts. Column A holds the row's index. */
export function rowAt(row) {
  const values = [];
  for (let column = 0; column < COLUMNS; column += 2) {
    values.push(row + column / 4, `Item ${(row * 31 + column) % 20_000}`);
  }
  return values;
}
