import { filter } from '#plan/filter';
import type { Arg } from '#plan/parts';
import { extensionOf } from '#plan/paths';
import type { Expectation } from '#plan/plan';
import { Refusal } from '#plan/refusal';
import type { Clip, StreamOptions } from '../clip/clip.ts';
import { filterPicture, pictureOf, squarePixels } from '../clip/picture.ts';
import { toSdr } from '../clip/tone-map.ts';
import { requireCapabilities } from '../ffmpeg-build.ts';
import { IMAGE_ENCODERS } from '../images.ts';
import { clipArgs } from './clip-args.ts';
import { expectationOf } from './encoding.ts';
import { withOptions } from './picture-encoding.ts';

/** The picture alone, as image formats need it: ordinary colour and square pixels. */
export function pictureOnly(clip: Clip): Clip {
  return { ...squarePixels(toSdr(clip)), sounds: [], subtitles: [], covers: [], attachments: [] };
}

/** How a clip's frames become images of the kind that `name` ends in. `args` is the command but for its output. */
export function describeImages(
  clip: Clip,
  name: string,
  options: StreamOptions = {},
): { args: Arg[]; expect: Expectation; notices: readonly string[] } {
  const encoder = IMAGE_ENCODERS[extensionOf(name)];
  if (!encoder) {
    throw new Refusal(`This job cannot write a .${extensionOf(name)} image.`, {
      advice: 'End the name in .png, .jpg, .webp, .bmp or .tiff.',
      field: 'output',
    });
  }
  requireCapabilities(clip.ffmpeg, { encoders: [encoder] }, `writing .${extensionOf(name)} images`);
  const flat = withOptions(pictureOnly(clip), options);
  const ready = encoder === 'mjpeg' ? forJpeg(flat) : withOptions(flat, encoder === 'libwebp' ? { c: encoder } : {});
  const expect = { picture: expectationOf(ready).picture };
  return { args: clipArgs(ready, { dropsSound: true }), expect, notices: ready.notices };
}

/** JPEG is always full-range BT.601, and ffmpeg converts to neither unasked in every version. */
function forJpeg(clip: Clip): Clip {
  const { stream } = pictureOf(clip);
  const isBt709 = stream?.color.space === 'bt709' || stream?.hdr !== undefined;
  const converted = isBt709
    ? filterPicture(clip, [filter('scale', { out_color_matrix: 'bt601', out_range: 'pc' })])
    : clip;
  const needsRange = clip.ffmpeg.release >= 7 && !pictureOf(clip).pixelFormat.startsWith('yuvj');
  return withOptions(converted, { q: '2', pix_fmt: needsRange ? 'yuvj420p' : undefined });
}
