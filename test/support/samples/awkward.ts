import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { ff, inspector } from '../tools.ts';

const PICTURE = '-f lavfi -i testsrc2=s=160x120:r=10:d=2';
const SOUND = '-f lavfi -i sine=d=2:r=48000';
const PQ =
  '-vf zscale=pin=bt709:tin=bt709:min=bt709:rin=tv:p=bt2020:t=smpte2084:m=bt2020nc,format=yuv420p10le -color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc';
const TWO_LANGUAGES = '-metadata:s:a:0 language=eng -metadata:s:a:1 language=fra';

function turned(name) {
  return (path, sample) =>
    ff(
      inspector.build.release >= 6
        ? `-display_rotation 90 -i ${sample(name)} -c copy ${path}`
        : `-i ${sample(name)} -c copy -metadata:s:v rotate=90 ${path}`,
    );
}

/** One file for each way in which real files trip up the obvious command. Pictures are 2 s long. */
export const samples = {
  'plain.mp4': `${PICTURE} ${SOUND}`,
  'mute.mp4': PICTURE,
  'odd.mkv': '-f lavfi -i testsrc=s=161x121:r=10:d=2 -c:v ffv1',
  'rotated.mp4': turned('plain.mp4'),
  'anamorphic.mp4': '-f lavfi -i testsrc2=s=180x120:r=10:d=2,setsar=32/27',
  'rotated-anamorphic.mp4': turned('anamorphic.mp4'),
  'prores.mov': `${PICTURE} -c:v prores_ks`,
  'hdr.mp4': `${PICTURE} -c:v libx264 ${PQ}`,
  'hdr-tracks.mkv': `${PICTURE} ${SOUND} -map 0 -map 1 -map 1 -c:v libx264 ${PQ} -c:a aac ${TWO_LANGUAGES}`,
  'hev1.mp4': `${PICTURE} -c:v libx265 -x265-params log-level=error`,
  /** 20 frames at uneven times. */
  'vfr.mkv': `${PICTURE} -vf "settb=1/1000,setpts='N*100+if(mod(N,2)*lt(N,19),-63,0)'" -vsync passthrough -enc_time_base 1/1000 -c:v libx264`,
  'browser.webm': (path) => writeFileSync(path, ff(`${PICTURE} ${SOUND} -c:v libvpx -c:a libopus -f webm -`).stdout),
  /** Claims 4 s and holds about 2. */
  'truncated.mkv'(path) {
    ff(`-f lavfi -i testsrc2=s=160x120:r=10:d=4 -c:v ffv1 ${path}`);
    truncateSync(path, statSync(path).size >> 1);
  },
  'late-start.ts': `${PICTURE} ${SOUND} -c:v libx264 -g 10 -output_ts_offset 600`,
  'pcm.mov': `${PICTURE} ${SOUND} -c:a pcm_s16le`,
  'timecode.mov': `${PICTURE} ${SOUND} -timecode 01:00:00:00`,
  'surround.mkv': `${PICTURE} ${SOUND} -af "aformat=channel_layouts=5.1(side)" -c:a ac3`,
  /** English and French sound, subtitles and two chapters. */
  'tracks.mkv'(path, sample) {
    const chapter = (start, title) => `[CHAPTER]\nTIMEBASE=1/1\nSTART=${start}\nEND=${start + 1}\ntitle=${title}\n`;
    writeFileSync(`${path}.txt`, `;FFMETADATA1\n${chapter(0, 'One')}${chapter(1, 'Two')}`);
    const maps = '-map 0 -map 1 -map 1 -map 2 -map_chapters 3';
    ff(
      `${PICTURE} ${SOUND} -i ${sample('subs.srt')} -i ${path}.txt ${maps} -c:a aac -c:s srt ${TWO_LANGUAGES} ${path}`,
    );
  },
  'dated.mov': `${PICTURE} ${SOUND} -metadata creation_time=2021-03-04T05:06:07Z -metadata com.apple.quicktime.model=Pocket -metadata com.apple.quicktime.location.ISO6709=+48.8+002.3/ -movflags use_metadata_tags`,
  'cover.mp3': (path, sample) =>
    ff(
      `${SOUND} -i ${sample('logo.png')} -map 0 -map 1 -c:v copy -disposition:v attached_pic -metadata title=Song ${path}`,
    ),
  'silence.wav': '-f lavfi -i anullsrc=r=44100 -t 4',
  'cp1252.srt': (path, sample) => writeFileSync(path, readFileSync(sample('subs.srt'), 'utf8'), 'latin1'),
  'utf16.srt': (path, sample) => writeFileSync(path, `\ufeff${readFileSync(sample('subs.srt'), 'utf8')}`, 'utf16le'),
};
