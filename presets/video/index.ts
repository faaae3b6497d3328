import type { Preset } from '#preset/preset';
import { adjust } from './adjust.ts';
import { archive } from './archive.ts';
import { autocrop } from './autocrop.ts';
import { blur } from './blur.ts';
import { chromaKey } from './chroma-key.ts';
import { compress } from './compress.ts';
import { convert } from './convert.ts';
import { crop } from './crop.ts';
import { deinterlace } from './deinterlace.ts';
import { denoise } from './denoise.ts';
import { flip } from './flip.ts';
import { forEditing } from './for-editing.ts';
import { fps } from './fps.ts';
import { hdrToSdr } from './hdr-to-sdr.ts';
import { mute } from './mute.ts';
import { pad } from './pad.ts';
import { partB } from './part-b.ts';
import { partC } from './part-c.ts';
import { pictureInPicture } from './picture-in-picture.ts';
import { resize } from './resize.ts';
import { rotate } from './rotate.ts';
import { sharpen } from './sharpen.ts';
import { speed } from './speed.ts';
import { stabilize } from './stabilize.ts';
import { stack } from './stack.ts';
import { text } from './text.ts';
import { timecode } from './timecode.ts';
import { vertical } from './vertical.ts';
import { watermark } from './watermark.ts';

export const videoPresets: readonly Preset[] = [
  ...partB,
  ...partC,
  convert,
  compress,
  resize,
  mute,
  speed,
  crop,
  rotate,
  flip,
  fps,
  stabilize,
  pad,
  vertical,
  autocrop,
  deinterlace,
  denoise,
  sharpen,
  blur,
  adjust,
  hdrToSdr,
  watermark,
  text,
  timecode,
  stack,
  pictureInPicture,
  chromaKey,
  forEditing,
  archive,
];
