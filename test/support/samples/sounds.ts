const made = (expression, seconds) => `-f lavfi -i "aevalsrc='${expression}':d=${seconds}:s=44100"`;

export const samples = {
  /** 5 s: a tone from 1 to 1.5 and from 3.5 to 4, and silence around them. */
  'memo.wav': made('0.3*sin(2*PI*440*t)*(between(t,1,1.5)+between(t,3.5,4))', 5),
  /** 3 s of faint white noise, with a tone in the last second. */
  'hiss.wav': made('0.01*(random(0)-0.5)+0.3*sin(2*PI*440*t)*gt(t,2)', 3),
  /** Loud beats that die away, so that the peaks stand about 18 dB above the loudness. */
  'drums.wav': made('0.4*(sin(2*PI*170*t)+sin(2*PI*1900*t))*exp(-70*mod(t,0.5))+0.01*sin(2*PI*300*t)', 4),
  /** 1 s: 440 Hz on the left and 880 Hz on the right. */
  'sides.wav': made('0.5*sin(2*PI*440*t)|0.5*sin(2*PI*880*t)', 1),
  /** 3 s of a picture that is all noise, which no encoder can shrink. */
  'grain.mp4':
    '-f lavfi -i color=gray:s=320x180:r=25:d=3,noise=alls=70:allf=t -f lavfi -i anoisesrc=d=3:seed=1 -ac 2 -preset ultrafast -crf 30',
};
