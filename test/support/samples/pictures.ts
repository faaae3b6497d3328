const TEXTURE = 'color=gray:s=90x56:r=15:d=2,noise=c0s=100:all_seed=1,scale=360:224';

/** The files that the picture presets' examples name. */
export const samples = {
  /** A still scene, through a camera that jumps by up to 8 pixels a frame. */
  'shaky.mp4': `-f lavfi -i "${TEXTURE},crop=320:180:20+8*sin(n*1.9):22+8*sin(n*2.7)"`,
  /** 160×120: red, lime, blue and white quarters, in reading order. */
  'quarters.mp4':
    '-f lavfi -i color=white:s=160x120:r=10:d=1,drawbox=0:0:80:60:red:fill,drawbox=80:0:80:60:lime:fill,drawbox=0:60:80:60:blue:fill',
};
