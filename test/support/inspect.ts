import { resolve } from 'node:path';
import { literalNameOptions } from '#media/images';
import { ff, ffprobe } from './tools.ts';

const read = (path) => [...literalNameOptions(path), '-i', resolve(path)];

/** What ffprobe itself says, with none of fftool's interpretation. `frames` is counted by packets. */
export function probe(path) {
  const { format, streams, chapters } = JSON.parse(
    ffprobe(['-show_format', '-show_streams', '-show_chapters', '-count_packets', '-of', 'json', ...read(path)]),
  );
  const ofType = (type) => streams.filter((stream) => stream.codec_type === type);
  const video = ofType('video').find((stream) => !stream.disposition.attached_pic);
  return {
    format,
    streams,
    chapters,
    video,
    audio: ofType('audio'),
    subtitles: ofType('subtitle'),
    cover: ofType('video').find((stream) => stream.disposition.attached_pic),
    duration: Number(format.duration),
    bytes: Number(format.size),
    size: video && `${video.width}x${video.height}`,
    frames: video && Number(video.nb_read_packets),
  };
}

/** The frame shown at a time, as a player would show it. `at(x, y)` gives `[red, green, blue]`. */
export function frameAt(path, time = 0) {
  const { stdout } = ff([
    ...read(path),
    '-ss',
    String(time),
    ...'-frames:v 1 -pix_fmt rgb24 -c:v ppm -f image2pipe -'.split(' '),
  ]);
  const [header, width, height] = /^P6\n(\d+) (\d+)\n255\n/.exec(stdout.toString('latin1', 0, 40));
  const pixels = stdout.subarray(header.length);
  const at = (x, y) => [...pixels.subarray((y * width + x) * 3, (y * width + x + 1) * 3)];
  return { width: Number(width), height: Number(height), pixels, at };
}

/** The mean difference between two frames or two colours, from 0 to 255. */
export function difference(first, second) {
  const [left, right] = [first.pixels ?? first, second.pixels ?? second];
  if (left.length !== right.length) throw new Error('The frames differ in size.');
  return left.reduce((sum, value, index) => sum + Math.abs(value - right[index]), 0) / left.length;
}

export function loudness(path, track = 0) {
  const { stderr } = ff([
    ...read(path),
    ...`-map 0:a:${track} -af ebur128=peak=true:framelog=verbose -f null -`.split(' '),
  ]);
  const figure = (name) => Number(new RegExp(`^ +${name}: +(\\S+)`, 'm').exec(stderr)[1].replace('inf', 'Infinity'));
  return { integrated: figure('I'), range: figure('LRA'), peak: figure('Peak') };
}

/** A stretch of sound, mixed to mono: its level in dB, and the pitch of a plain tone in Hz. */
export function soundAt(path, start, length = 0.2) {
  const { stdout } = ff([
    ...read(path),
    ...`-map 0:a:0 -ss ${start} -t ${length} -ac 1 -ar 48000 -f f32le -`.split(' '),
  ]);
  const values = Array.from({ length: stdout.length / 4 }, (_, index) => stdout.readFloatLE(index * 4));
  const rises = values.filter((value, index) => value >= 0 && values[index - 1] < 0).length;
  const power = values.reduce((sum, value) => sum + value * value, 0) / values.length;
  return { level: 10 * Math.log10(power), pitch: (rises * 48000) / values.length };
}

/** A hash of each decoded frame of the picture. */
export function frameHashes(path) {
  const { stdout } = ff([...read(path), ...'-map 0:v:0 -vsync passthrough -f framemd5 -'.split(' ')]);
  return [...stdout.toString().matchAll(/, (\w{32})$/gm)].map(([, hash]) => hash);
}

/** The time, size and checksum of every packet, which leaves out the dates and random IDs of containers. */
export function packetsOf(path) {
  return ff([...read(path), ...'-map 0 -c copy -f framecrc -'.split(' ')])
    .stdout.toString()
    .replace(/^#.*\n/gm, '');
}
