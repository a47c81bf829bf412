// What the server sends and takes. `src/wire.rs` and `src/verdict.rs` are the other side.

export type Point = [number, number];

/** A polygon's outline and holes, with the material to the left of each edge. A circle is one point with a radius. */
export interface Shape {
  rings: Point[][];
  radius: number;
}

export interface Item {
  name: string;
  shape: Shape;
  quantity: number;
  weight: number;
  /** `null` for any angle. */
  rotations: number[] | null;
  /** The x, y and angle at which the job fixes it. */
  place: [number, number, number] | null;
  height: number | null;
  /** Items of an equal value may stack. */
  stack: string | null;
  stop: number | null;
  reference: string | null;
  together: string | null;
  group: string | null;
}

export interface Bin {
  name: string;
  /** An open bin's is square. */
  floor: Point[][];
  open: boolean;
  count: number | null;
  margin: number;
  keepOut: Point[][][];
  envelope: Point[][] | null;
  doors: string[];
}

export interface Job {
  name: string;
  lengthUnit: string | null;
  weightUnit: string | null;
  /** Whether the job gives weights. Without them, weight is area. */
  weighed: boolean;
  clearance: number;
  items: Item[];
  bins: Bin[];
  folder: string;
}

/** One copy of an item, in a bin. */
export interface Copy {
  id: number;
  item: number;
  x: number;
  y: number;
  rotation: number;
  pinned: boolean;
  /** The id of the lowest copy in its stack. */
  stack: number;
  /** From 1, on the floor. */
  tier: number;
  door: string | null;
}

export interface Reading {
  name: string;
  leg: string | null;
  measure: "weight" | "length" | "pressure" | "count";
  actual: number;
  least: number | null;
  most: number | null;
  holds: boolean;
}

/** What the verifier says of one bin. */
export interface Verdict {
  faults: { message: string; copies: number[] }[];
  readings: Reading[];
  /** Of an open bin. */
  length: number | null;
  weight: number;
  cg: Point;
  /** The centre of gravity after each stop. */
  laterCgs: Point[];
  target: Point;
  offTarget: number;
  loadingLength: number;
  freeLength: number;
  /** With all aboard; `holds` is for every leg. */
  axles: { name: string; x: number; load: number; holds: boolean }[];
}

export interface Load {
  bin: number;
  /** In loading order. */
  copies: Copy[];
  /** `null` for an empty bin. */
  verdict: Verdict | null;
}

export interface State {
  /** Grows with every change. */
  revision: number;
  /** Grows with every change by hand, so that two tabs cannot overwrite each other. */
  edition: number;
  loads: Load[];
  /** The items whose unplaced copies stay behind when the rest is planned. */
  held: number[];
  /** Why the solver left an item behind. */
  reasons: Record<number, string>;
  /** Those of the plan as a whole. */
  faults: string[];
  legal: boolean;
  saved: boolean;
  hasReport: boolean;
  canUndo: boolean;
  canRedo: boolean;
  /** The share of the running search that is done. */
  search: number | null;
  notice: { serial: number; text: string; good: boolean } | null;
}

export interface Box {
  left: number;
  right: number;
  low: number;
  high: number;
}

/** A shape where it stands. */
export interface Outline extends Shape {
  box: Box;
}
