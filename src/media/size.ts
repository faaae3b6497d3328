export interface Dimensions {
  readonly width: number;
  readonly height: number;
}

/** A picture size as asked for. */
export type Size = Dimensions | { readonly shortSide: number } | { readonly percent: number };

const NAMED_SHORT_SIDES: Readonly<Record<string, number>> = {
  hd: 720,
  fullhd: 1080,
  '4k': 2160,
  uhd: 2160,
  '8k': 4320,
};
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

/** Reads `720p`, `1280x720`, `1280×720`, `50%` or `4k`. */
export function parseSize(typed: string): Size | undefined {
  const text = typed
    .trim()
    .toLowerCase()
    .replace(/\s*([x×*%p])\s*/, '$1');
  const [, width, height] = /^([1-9]\d{0,4})[x×*]([1-9]\d{0,4})$/.exec(text) ?? [];
  if (width && height) return { width: Number(width), height: Number(height) };
  const shortSide = Object.hasOwn(NAMED_SHORT_SIDES, text)
    ? NAMED_SHORT_SIDES[text]
    : Number(/^([1-9]\d{0,4})p$/.exec(text)?.[1]);
  if (shortSide) return { shortSide };
  const percent = Number(/^(\d{1,4}(?:[.,]\d+)?)%$/.exec(text)?.[1]?.replace(',', '.'));
  return percent ? { percent } : undefined;
}

/** The largest picture of this shape that the size allows. Sides may be fractions. */
export function fitSize(shape: Dimensions, size: Size): Dimensions {
  const factor = scaleFactor(shape, size);
  return { width: shape.width * factor, height: shape.height * factor };
}

/** The size as an exact frame. A short side is taken to mean 16:9, and a percentage is of 1280×720. */
export function frameSize(size: Size): Dimensions {
  return evenSides('width' in size ? size : fitSize({ width: 1280, height: 720 }, size));
}

/** The nearest even sides, which 4:2:0 video needs. */
export function evenSides({ width, height }: Dimensions): Dimensions {
  const even = (side: number): number => Math.max(2, Math.round(side / 2) * 2);
  return { width: even(width), height: even(height) };
}

export function formatDimensions({ width, height }: Dimensions): string {
  return `${Math.round(width)}×${Math.round(height)}`;
}

/** Reads `10MB`, `10 mb` or `8MiB`. A unit is required, because a bare 10 could be any of them. */
export function parseBytes(typed: string): number | undefined {
  const match = /^(\d+(?:[.,]\d+)?|\.\d+)\s*(?:b|([kmgt])(i)?b?)$/.exec(typed.trim().toLowerCase());
  if (!match) return undefined;
  const [, amount = '', prefix, binary] = match;
  const power = prefix ? 'kmgt'.indexOf(prefix) + 1 : 0;
  const bytes = Math.floor(Number(amount.replace(',', '.')) * (binary ? 1024 : 1000) ** power + 1e-6);
  return bytes > 0 && Number.isSafeInteger(bytes) ? bytes : undefined;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(BYTE_UNITS.length - 1, Math.floor(Math.log10(Math.max(1, bytes * 1.0005)) / 3));
  const amount = bytes / 1000 ** power;
  return `${amount.toFixed(power > 0 && amount < 9.95 ? 1 : 0)} ${BYTE_UNITS[power]}`;
}

function scaleFactor(shape: Dimensions, size: Size): number {
  if ('percent' in size) return size.percent / 100;
  if ('shortSide' in size) return size.shortSide / Math.min(shape.width, shape.height);
  return Math.min(size.width / shape.width, size.height / shape.height);
}
