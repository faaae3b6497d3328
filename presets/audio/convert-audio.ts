import { encodeSoundFile, soundFormatOf } from '#media/encode/sound-file';
import { file } from '#preset/fields/files';
import { number } from '#preset/fields/quantities';
import { SOUND_FORMAT_ALIASES, SOUND_FORMATS, soundBitrateField } from '#preset/fields/sound-format';
import { chosenSound, soundTrackField } from '#preset/fields/sound-track';
import { choice } from '#preset/fields/words';
import { definePreset, type Preset } from '#preset/preset';

export const convertAudio: Preset = definePreset({
  name: 'convert-audio',
  category: 'audio',
  summary: 'Change audio format, keeping tags and cover',
  words: `wav to mp3, flac to mp3, m4a to mp3, mp3 to wav, ogg, opus, aac, audio bitrate, sample rate, resample, 16 khz,
    smaller audio file, compress audio, voice memo, song won't play`,
  example: 'convert-audio speech.wav --format mp3 --bitrate 128',
  fields: {
    input: file('sound'),
    format: choice({
      help: 'The kind of file to make',
      choices: SOUND_FORMATS,
      aliases: SOUND_FORMAT_ALIASES,
      default: ({ output = '' }) => soundFormatOf(output) ?? 'mp3',
      ask: ({ output, answers }) => output === undefined || answers.format !== undefined,
      remember: true,
    }),
    bitrate: soundBitrateField(),
    sampleRate: number({
      help: 'Like 44100 or 16k; unset keeps it',
      min: 8000,
      max: 384_000,
      integer: true,
      units: { hz: 1, k: 1000, khz: 1000 },
      optional: true,
      ask: false,
    }),
    channels: number({
      help: 'Mono or stereo; unset keeps them',
      min: 1,
      max: 2,
      integer: true,
      named: { mono: 1, stereo: 2 },
      optional: true,
      ask: false,
    }),
    track: soundTrackField('A number or language; empty for the main one'),
  },
  finish: (clip, values, { output }) => encodeSoundFile(clip, chosenSound(clip, values.track), values, output),
});
