import { convertSubtitles, extractTrack } from '#media/subtitles/write-file';
import {
  chosenTrack,
  inputFormat,
  subtitleFormatField,
  subtitleInput,
  subtitleTrackField,
} from '#preset/fields/subtitles';
import { toggle } from '#preset/fields/words';
import { definePreset, type Preset } from '#preset/preset';

export const extractSubtitles: Preset = definePreset({
  name: 'extract-subtitles',
  category: 'subtitles',
  summary: 'Save or convert subtitles: SRT, VTT, ASS',
  words: `rip subtitles, export captions, get the srt, convert subtitles, srt to vtt, vtt to srt, ass to srt, webvtt,
    subtitles from mkv, fix subtitle encoding, garbled accents, transcript`,
  example: 'extract-subtitles tracks.mkv --format srt',
  fields: {
    input: subtitleInput(),
    track: subtitleTrackField('Which track, by number or language'),
    format: subtitleFormatField((context) => (inputFormat(context) === 'srt' ? 'vtt' : 'srt'), true),
    plain: toggle({ help: 'Leave out italics, colours and font tags', ask: false }),
  },
  build({ input, track, format, plain }, { output }) {
    const writing = { path: output(format, [format]), plain };
    return 'cues' in input ? convertSubtitles(input, writing) : extractTrack(input, chosenTrack(input, track), writing);
  },
});
