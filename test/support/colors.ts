import { difference } from './inspect.ts';

const COLORS = {
  black: [0, 0, 0],
  white: [255, 255, 255],
  gray: [128, 128, 128],
  red: [255, 0, 0],
  lime: [0, 255, 0],
  blue: [0, 0, 255],
  yellow: [255, 255, 0],
};

/** The name of the colour at a point of a frame, or its figures if it is near none. */
export function colorAt(frame, x, y) {
  const pixel = frame.at(Math.floor(x), Math.floor(y));
  return Object.keys(COLORS).find((name) => difference(COLORS[name], pixel) < 16) ?? pixel.join();
}

/** The colours in the middle of a frame's quarters, in reading order. */
export function quartersOf(frame) {
  const { width, height } = frame;
  return [1, 3].flatMap((y) => [1, 3].map((x) => colorAt(frame, (x * width) / 4, (y * height) / 4))).join(' ');
}

/** The smallest rectangle around the pixels that stand out from the top left one. Undefined if none does. */
export function inkOf(frame) {
  const ground = frame.at(0, 0);
  const points = Array.from({ length: frame.width * frame.height }, (_, at) => [
    at % frame.width,
    Math.floor(at / frame.width),
  ]).filter(([x, y]) => difference(frame.at(x, y), ground) > 40);
  if (points.length === 0) return undefined;
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs) + 1, bottom: Math.max(...ys) + 1 };
}
