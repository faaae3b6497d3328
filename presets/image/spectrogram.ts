import { chartSound } from '#media/clip/sound-chart';
import { encodeClip } from '#media/encode/encode';
import { IMAGE_ENCODERS } from '#media/images';
import { frameSize } from '#media/size';
import { filter } from '#plan/filter';
import { file } from '#preset/fields/files';
import { size } from '#preset/fields/quantities';
import { toggle } from '#preset/fields/words';
import { definePreset, type Preset } from '#preset/preset';

export const spectrogram: Preset = definePreset({
  name: 'spectrogram',
  category: 'image',
  summary: "Draw the sound's frequencies over time",
  words: [
    'spectrum',
    'frequency analysis',
    'sonogram',
    'fft',
    'see the frequencies',
    'is it really lossless',
    'fake flac',
    'frequency cutoff',
    'find a hum',
    'showspectrumpic',
  ],
  example: 'spectrogram music.mp3 --size 320x256',
  needs: { filters: ['showspectrumpic'] },
  fields: {
    input: file('sound'),
    size: size({ help: 'The size of the plot; the legend goes around it', default: '1280x512', remember: true }),
    legend: toggle({ help: 'Draw the axes and the colour scale', default: 'yes', ask: false }),
    split: toggle({ help: 'Draw each channel in a row of its own', ask: false }),
  },
  finish(clip, { size: asked, legend, split }, { output }) {
    const { width, height } = frameSize(asked);
    const options = { s: `${width}x${height}`, legend: legend ? undefined : 0, mode: split ? 'separate' : undefined };
    const drawer = filter('showspectrumpic', options);
    const drawn = chartSound(clip, { before: [], drawer, width, height, sizeUnknown: legend, pixelFormat: 'unknown' });
    return encodeClip(drawn, output('png', Object.keys(IMAGE_ENCODERS)), { label: 'Drawing the spectrogram' });
  },
});
