// Random numbers without state: each is a function of some bits and a key.

/** The finalizer of MurmurHash3, which is one to one on 32 bits. */
export function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** An odd step: a second number from the same bits is made with another key. */
const NEXT_KEY = 0x9e3779b9 | 0;

/** Uniform from 0 to below 1. */
export function share(bits: number, key: number): number {
  return mix(bits ^ key) / 2 ** 32 + 0.5;
}

const density = (x: number): number => Math.exp(-0.5 * x * x);

/** With these, 256 layers of one area cover half the bell; the lowest holds the tail beyond `TAIL`. */
const LAYERS = 256;
const TAIL = 3.6541528853610088;
const AREA = 0.004928673233974655;

/** By layer from the bottom, how far it reaches. The one past the top has no width. */
const WIDTHS = new Float64Array(LAYERS + 1);
WIDTHS.set([AREA / density(TAIL), TAIL]);
for (let layer = 1; layer < LAYERS - 1; layer++) {
  const width = WIDTHS[layer]!;
  WIDTHS[layer + 1] = Math.sqrt(-2 * Math.log(density(width) + AREA / width));
}
const HEIGHTS = WIDTHS.map(density);

/** The ziggurat method: eight bits choose a layer, and the other 24 a point across it. */
export function zigguratNormal(bits: number, key: number): number {
  const word = mix(bits ^ key);
  const layer = word & (LAYERS - 1);
  const x = (((word >> 8) + 0.5) / 2 ** 23) * WIDTHS[layer]!;
  // The unary plus tells V8 that both ways give a number, so that it need not box `x`.
  return Math.abs(x) < WIDTHS[layer + 1]! ? x : +atEdge(x, layer, bits, (key + NEXT_KEY) | 0);
}

/** For the one point in seventy that the layer above does not cover. */
function atEdge(x: number, layer: number, bits: number, key: number): number {
  if (layer === 0) return Math.sign(x) * inTail(bits, key);
  const [low, high] = [HEIGHTS[layer]!, HEIGHTS[layer + 1]!];
  const isUnderCurve = low + share(bits, key) * (high - low) < density(x);
  return isUnderCurve ? x : zigguratNormal(bits, (key + NEXT_KEY) | 0);
}

/** An exponential step beyond `TAIL`, kept as often as the bell falls short of it. */
function inTail(bits: number, first: number): number {
  for (let key = first; ; key = (key + 2 * NEXT_KEY) | 0) {
    const step = -Math.log(1 - share(bits, key)) / TAIL;
    if (share(bits, (key + NEXT_KEY) | 0) < density(step)) return TAIL + step;
  }
}

/** Marsaglia's polar method. It is slower, and serves calculations that name no generator. */
export function polarNormal(bits: number, first: number): number {
  for (let key = first; ; key = (key + 2 * NEXT_KEY) | 0) {
    const x = mix(bits ^ key) / 2 ** 31;
    const y = mix(bits ^ (key + NEXT_KEY)) / 2 ** 31;
    const square = x * x + y * y;
    if (square < 1 && square > 0) return x * Math.sqrt((-2 * Math.log(square)) / square);
  }
}
