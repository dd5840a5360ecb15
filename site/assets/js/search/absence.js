// Why parameters have no row, and which rows come nearest. A test holds the reasons against `catalog show`'s.

import { binomial, grouped } from "../common/numbers.js";

const NO_VERDICT = "the catalog does not say whether such a design exists";

function divisibilityFailure(t, k, n) {
  for (const strength of [t, t - 1n]) {
    for (let i = strength - 1n; i >= 0n; i--) {
      const [subsets, perBlock] = [binomial(n - i, strength - i), binomial(k - i, strength - i)];
      const needed = strength > 1n ? `an S(${strength},${k},${n})` : `a parallel class on ${n} points`;
      if (subsets % perBlock) return `Proposition 1 needs ${needed}, and ${perBlock} does not divide ${subsets}`;
    }
  }
  return null;
}

/** A clause that starts with the kind of reason. The parameters are BigInts. */
export function whyAbsent({ t, k, v }, maxV) {
  const obvious = [
    [v < k, `impossible: a block of ${k} points does not fit in ${v}`],
    [t < 2n, "trivial: with t < 2 there is nothing to balance"],
    [k < t, `trivial: with k < t a block of size k holds no ${t}-subset`],
    [v <= k + 1n, "trivial: with v ≤ k+1 a single block holds every point"],
    [t > 4n, `not covered: the paper treats only t = 2, 3 and 4; ${NO_VERDICT}`],
    [
      t === 2n && v <= k * (k - 1n),
      `impossible: two or more blocks of size ${k} need at least ${k * k - k + 1n} points`,
    ],
    [
      v > maxV,
      `beyond this build: it stops at v = ${grouped(maxV)}, and a build with a larger --max-v may have the row`,
    ],
  ].find(([holds]) => holds);
  if (obvious) return obvious[1];
  const failure = divisibilityFailure(t, k, v - 1n);
  if (failure) return `fails divisibility: ${failure}; ${NO_VERDICT} by another route`;
  return `not covered: divisibility allows it, but none of Theorems 3 to 9 gives it; ${NO_VERDICT}`;
}

/** The query that asks for exactly these parameters, as far as `nearest` needs it. */
export const pointQuery = (parameters) =>
  Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, { low: value, high: value }]));

/** The rows that miss `query` by least: in t first, then in k, the choices, v and the blocks. */
export function nearest(rows, query, count) {
  const gap = (name) => {
    if (!query[name]) return () => 0;
    // Capped, or a huge bound would make all gaps round to the same Number.
    const [low, high] = [
      Math.min(Number(query[name].low), name === "blocks" ? Infinity : 1e15),
      Number(query[name].high ?? Infinity),
    ];
    return (row) => Math.max(low - Number(row[name]), Number(row[name]) - high, 0);
  };
  const choices = [query.theorem, query.status, query.paper_status].filter(Boolean);
  const misses = (row) => choices.reduce((sum, choice) => sum + !choice.test(row), 0);
  const measures = [gap("t"), gap("k"), misses, gap("v"), gap("blocks"), (row) => row.v];
  const best = [];
  for (const row of rows) {
    const beats = ({ distances }) => {
      const deciding = measures.findIndex((measure, index) => measure(row) !== distances[index]);
      return deciding >= 0 && measures[deciding](row) < distances[deciding];
    };
    if (best.length === count && !beats(best.at(-1))) continue;
    const place = best.findIndex(beats);
    best.splice(place < 0 ? best.length : place, 0, { row, distances: measures.map((measure) => measure(row)) });
    best.splice(count);
  }
  return best.map(({ row }) => row);
}
