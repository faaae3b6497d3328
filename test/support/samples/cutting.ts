import { ff } from '../tools.ts';

/** Every frame and every moment of sound differs from the others, so each can be traced to its source. */
const TRACEABLE =
  '-f lavfi -i testsrc2=s=96x64:r=25:d=8 -f lavfi -i anoisesrc=d=8:r=16000:seed=1,lowpass=1000 -c:a aac';
const H264 = '-c:v libx264 -x264-params keyint=40:scenecut=0:b-adapt=0';
const HEVC = '-c:v libx265 -preset ultrafast -x265-params log-level=error:keyint=40:min-keyint=40:scenecut=0:bframes=2';
const UNEVEN = `-vf "settb=1/1000,setpts='N*40+17*mod(N,2)+9*mod(N,3)-300*lt(N,100)*N/100'" -vsync passthrough -enc_time_base 1/1000`;

const copyOf = (name) => (path, sample) => ff(`-i ${sample(name)} -c copy ${path}`);

/** 8 s of 200 frames with B-frames, and a keyframe every 40 frames (1.6 s). */
export const samples = {
  'b-frames.mp4': `${TRACEABLE} ${H264}`,
  'b-frames.mkv': `${TRACEABLE} ${H264}`,
  'b-frames.ts': copyOf('b-frames.mp4'),
  'open-gop.mp4': `${TRACEABLE} ${H264}:open-gop=1:bframes=2`,
  'open-gop-hevc.mp4': `${TRACEABLE} ${HEVC}:open-gop=1:bframes=3`,
  'open-gop-hevc.mkv': copyOf('open-gop-hevc.mp4'),
  'closed-gop-hevc.mkv': `${TRACEABLE} ${HEVC}:open-gop=0`,
  'uneven.mp4': `${TRACEABLE} ${UNEVEN} ${H264}`,
  'uneven.mkv': copyOf('uneven.mp4'),
};
