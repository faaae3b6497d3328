import { scaleToWidth } from '#media/clip/picture';
import { skipToFrame } from '#media/clip/timeline';
import { encodeClip } from '#media/encode/encode';
import { IMAGE_ENCODERS } from '#media/images';
import { timeArg } from '#media/time';
import { file } from '#preset/fields/files';
import { imageSideField } from '#preset/fields/image-output';
import { time } from '#preset/fields/quantities';
import { definePreset, type Preset } from '#preset/preset';

export const thumbnail: Preset = definePreset({
  name: 'thumbnail',
  category: 'image',
  summary: 'Save one frame as an image',
  words: `screenshot, still, snapshot, poster, grab a frame, freeze frame, photo from video, preview image, video to
    jpg, capture a moment`,
  example: 'thumbnail clip.mp4 --at 1 --width 160',
  fields: {
    input: file('video'),
    // The very first frame is often black.
    at: time({
      help: 'The moment to save',
      is: 'position',
      default: ({ clip }) => timeArg(Math.floor(clip?.duration ?? 0) / 10),
    }),
    width: imageSideField("In pixels; unset keeps the video's"),
  },
  finish(clip, { at, width }, { output }) {
    return encodeClip(scaleToWidth(skipToFrame(clip, at), width), output('jpg', Object.keys(IMAGE_ENCODERS)));
  },
});
