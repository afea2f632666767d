/** Each symbol's depth in the Huffman tree of these weights, of which there are at least two. */
function depthsOf(weights: readonly number[]): number[] {
  const count = weights.length;
  const leaves = [...weights.keys()].sort((a, b) => weights[a] - weights[b]);
  // Inner nodes follow the leaves. They are made in order of weight, so the lightest node heads one of the two lists.
  const sums = [...weights];
  const parents = new Int32Array(2 * count - 1);
  let leaf = 0;
  let inner = count;
  const takeLightest = (): number => {
    const isLeaf = leaf < count && (inner === sums.length || sums[leaves[leaf]] <= sums[inner]);
    const node = isLeaf ? leaves[leaf++] : inner++;
    parents[node] = sums.length;
    return sums[node];
  };
  while (sums.length < parents.length) sums.push(takeLightest() + takeLightest());
  const depths = sums.fill(0);
  for (let node = depths.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.slice(0, count);
}

/** Lengths of at most `limit` bits that make a complete code. A symbol that was never counted gets one too. */
export function codeLengths(counts: Int32Array, limit: number): number[] {
  const total = counts.reduce((sum, count) => sum + count, 0);
  // The more the rare symbols weigh, the flatter the tree.
  for (let least = 1 + (total >> limit); ; least *= 2) {
    const lengths = depthsOf(Array.from(counts, (count) => Math.max(count, least)));
    if (Math.max(...lengths) <= limit) return lengths;
  }
}

/** The codes of RFC 1951, section 3.2.2, with their first bit lowest, as they are written. */
export function canonicalCodes(lengths: readonly number[]): number[] {
  const codes = lengths.map(() => 0);
  for (let length = 1, next = 0; length <= 15; length++, next *= 2) {
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] !== length) continue;
      for (let bit = 0; bit < length; bit++) codes[symbol] = (codes[symbol] << 1) | ((next >> bit) & 1);
      next++;
    }
  }
  return codes;
}
