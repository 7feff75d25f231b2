// How much each scenario does. The full sizes keep all but `round` under six minutes on two quiet cores.

export const FULL = {
  coldStarts: 21,
  warm: { warmUp: 200, rounds: 15, calls: 20 },
  memoryDocuments: 30,
  signers: [10, 100, 1000],
  signBySize: { warmUp: 0, rounds: 9, calls: 4 },
  readBySize: { warmUp: 1, rounds: 5, calls: 1 },
  latencyDocuments: 100,
  burstDocuments: 500,
  tableDocuments: [1000, 10_000],
  listing: { warmUp: 2, rounds: 9, calls: 3 },
  sweeping: { warmUp: 1, rounds: 7, calls: 1 },
  crowd: 100,
  readers: Number(process.env.RUBRICA_ROUND_SIZE ?? 10_000),
  acknowledging: { warmUp: 0, rounds: 9, calls: 8 },
};

export type Sizes = typeof FULL;

/** Enough to see that every scenario works, and too little to judge a goal by. */
export const QUICK: Sizes = {
  coldStarts: 3,
  warm: { warmUp: 5, rounds: 3, calls: 5 },
  memoryDocuments: 2,
  signers: [3, 10, 30],
  signBySize: { warmUp: 0, rounds: 3, calls: 1 },
  readBySize: { warmUp: 1, rounds: 3, calls: 1 },
  latencyDocuments: 5,
  burstDocuments: 30,
  tableDocuments: [100, 300],
  listing: { warmUp: 1, rounds: 3, calls: 1 },
  sweeping: { warmUp: 1, rounds: 3, calls: 1 },
  crowd: 10,
  readers: 200,
  acknowledging: { warmUp: 0, rounds: 3, calls: 2 },
};
