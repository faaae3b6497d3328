import { resolve } from 'node:path';
import { ff } from './tools.ts';

const SOUND_RATE = 8000;
const THUMBNAIL = { filter: 'scale=48:32,format=gray', bytes: 48 * 32 };

/** Each decoded frame with its hash, a thumbnail, and its time as the file states it. */
export function framesOf(path, run = ff) {
  const { stdout, stderr } = run([
    ...['-copyts', '-i', resolve(path), '-map', '0:v:0', '-vf', `showinfo,${THUMBNAIL.filter}`],
    ...'-vsync passthrough -enc_time_base 1/90000 -f rawvideo -'.split(' '),
  ]);
  return [...stderr.matchAll(/pts_time:(\S+).* checksum:(\w+)/g)].map(([, time, hash], index) => ({
    time: Number(time),
    hash,
    pixels: stdout.subarray(index * THUMBNAIL.bytes, (index + 1) * THUMBNAIL.bytes),
  }));
}

/** For each frame, the number of the source's frame that has its hash, or failing that looks most like it. */
export function traceFrames(frames, sourceFrames) {
  return frames.map(({ hash, pixels }) => {
    const copied = sourceFrames.findIndex((frame) => frame.hash === hash);
    return copied >= 0 ? copied : indexOfLeast(sourceFrames.map((frame) => distance(pixels, frame.pixels)));
  });
}

/** The sound in mono, laid out by its timestamps as a player would. */
export function samplesOf(path) {
  const { stdout } = ff([
    ...['-copyts', '-i', resolve(path), '-map', '0:a:0'],
    ...`-af aresample=${SOUND_RATE}:async=1:min_hard_comp=0.005:first_pts=0 -ac 1 -f f32le -`.split(' '),
  ]);
  return new Float32Array(new Uint8Array(stdout).buffer);
}

/** Seconds by which the sound at `time` is off from the source's at `sourceTime`, found by matching waveforms. */
export function soundLag(samples, time, sourceSamples, sourceTime) {
  const [length, reach] = [400, SOUND_RATE / 4];
  const stretch = (all, at) => all.subarray(at, at + length);
  const heard = stretch(samples, Math.round(time * SOUND_RATE));
  const from = Math.max(0, Math.round(sourceTime * SOUND_RATE) - reach);
  const count = Math.min(2 * reach, sourceSamples.length - length - from);
  const distances = Array.from({ length: count }, (_, lag) => distance(heard, stretch(sourceSamples, from + lag)));
  return (from + indexOfLeast(distances)) / SOUND_RATE - sourceTime;
}

/** The whole numbers from `start` up to but not including `end`. */
export function span(start, end) {
  return Array.from({ length: end - start }, (_, index) => start + index);
}

function distance(left, right) {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += (left[index] - right[index]) ** 2;
  return sum;
}

function indexOfLeast(values) {
  return values.indexOf(Math.min(...values));
}
