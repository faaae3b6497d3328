import { planComparison } from '#media/findings/likeness';
import { file } from '#preset/fields/files';
import { definePreset, type Preset } from '#preset/preset';

export const compare: Preset = definePreset({
  name: 'compare',
  category: 'info',
  summary: 'Score a copy against its original',
  words: `psnr, ssim, vmaf, quality loss, how much quality did i lose, quality metric, difference between two videos,
    similarity, measure an encode, are they the same picture`,
  example: 'compare small.mp4 clip.mp4',
  needs: { filters: ['psnr', 'ssim'] },
  fields: {
    input: file('picture', { help: 'The video or image to score' }),
    reference: file('picture', { help: 'The original to score it against', positional: true }),
  },
  build: ({ input, reference }, { ffmpeg }) => planComparison(input, reference, ffmpeg),
});
