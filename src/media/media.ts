import type { Dimensions } from './size.ts';

export type Tags = Readonly<Record<string, string>>;

/** What a file is, as far as building a right command needs to know. */
export interface Media {
  /** As the user gave it. */
  readonly path: string;
  readonly absolutePath: string;
  readonly bytes: number;
  /** ffprobe's name for the container: `mov,mp4,m4a,3gp,3g2,mj2`, `mpegts`. */
  readonly format: string;
  /** Counted from the packets when the header has none. Zero for a still. */
  readonly duration: number;
  /** The timestamp that the user's 0:00 stands for. */
  readonly startTime: number;
  readonly still: boolean;
  /** The main picture. Cover art is never taken for it. */
  readonly video: VideoStream | undefined;
  readonly audio: readonly AudioStream[];
  readonly subtitles: readonly SubtitleStream[];
  readonly covers: readonly VideoStream[];
  /** Fonts and the like, which only Matroska holds. */
  readonly attachments: readonly Stream[];
  /** Timecode, data, further pictures, and tracks that this ffmpeg cannot decode. */
  readonly others: readonly OtherStream[];
  readonly chapters: readonly Chapter[];
  /** Keys are in lower case. */
  readonly tags: Tags;
}

export interface Stream {
  readonly index: number;
  /** The shortest specifier that selects just this stream: `v`, `a:1`. */
  readonly specifier: string;
  readonly codec: string;
  readonly codecTag: string;
  readonly profile: string | undefined;
  readonly timeBase: string | undefined;
  readonly startTime: number | undefined;
  readonly duration: number | undefined;
  readonly bitrate: number | undefined;
  /** A digest of the codec's set-up data, which must match for two streams to be joined by copying. */
  readonly setup: string | undefined;
  readonly language: string | undefined;
  readonly isDefault: boolean;
  readonly tags: Tags;
}

/** Sides are as filters see them: turned by the rotation, but still in the file's own pixels. */
export interface VideoStream extends Stream, Dimensions {
  /** A pixel's width over its height, after rotation. */
  readonly pixelAspect: number;
  /** Degrees clockwise that a player turns the picture. */
  readonly rotation: number;
  readonly fps: number;
  readonly variableRate: boolean;
  readonly pixelFormat: string;
  readonly hdr: 'pq' | 'hlg' | undefined;
  readonly color: Readonly<Record<'primaries' | 'transfer' | 'space' | 'range', string | undefined>>;
  readonly interlaced: boolean;
  readonly level: number | undefined;
  /** How many frames the decoder holds back for reordering. */
  readonly reorderDepth: number;
}

export interface AudioStream extends Stream {
  readonly sampleRate: number;
  readonly channels: number;
  readonly layout: string | undefined;
  /** Bits a sample. Undefined for lossy codecs. */
  readonly depth: number | undefined;
}

export interface SubtitleStream extends Stream {
  /** False for subtitles that are pictures, as on discs. */
  readonly isText: boolean;
}

export interface OtherStream extends Stream {
  /** Completes "Leaves out …". */
  readonly description: string;
}

export interface Chapter {
  readonly start: number;
  readonly end: number;
  readonly title: string | undefined;
}

/** A packet of the main picture. Times are in seconds from the user's 0:00. */
export interface Packet {
  readonly time: number;
  readonly decodeTime: number | undefined;
  readonly duration: number | undefined;
  readonly key: boolean;
  /** Of an H.264 or HEVC keyframe: whether it resets the decoder. Undefined where that could not be read. */
  readonly idr?: boolean | undefined;
}

/** A text file of the user's, decoded from whatever encoding it was saved in. */
export interface TextFile {
  readonly path: string;
  readonly text: string;
  readonly encoding: string;
}

export function displayedSize({ width, height, pixelAspect }: Dimensions & { pixelAspect: number }): Dimensions {
  return { width: width * pixelAspect, height };
}

export function streamsOf(media: Media): Stream[] {
  const { video, audio, subtitles, covers, attachments, others } = media;
  const streams = [...(video ? [video] : []), ...audio, ...subtitles, ...covers, ...attachments, ...others];
  return streams.sort((left, right) => left.index - right.index);
}

/** Transport and program streams have no index, so a seek lands near the time, often past its keyframe. */
export function seeksLoosely(media: Media): boolean {
  return media.format === 'mpegts' || media.format === 'mpeg';
}
