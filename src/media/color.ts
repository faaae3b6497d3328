/** What `ffmpeg -colors` lists. */
const COLOR_NAMES: readonly string[] =
  `aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue blueviolet brown burlywood
  cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson cyan darkblue darkcyan darkgoldenrod
  darkgray darkgreen darkkhaki darkmagenta darkolivegreen darkorange darkorchid darkred darksalmon darkseagreen
  darkslateblue darkslategray darkturquoise darkviolet deeppink deepskyblue dimgray dodgerblue firebrick
  floralwhite forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray green greenyellow honeydew hotpink
  indianred indigo ivory khaki lavender lavenderblush lawngreen lemonchiffon lightblue lightcoral lightcyan
  lightgoldenrodyellow lightgreen lightgrey lightpink lightsalmon lightseagreen lightskyblue lightslategray
  lightsteelblue lightyellow lime limegreen linen magenta maroon mediumaquamarine mediumblue mediumorchid
  mediumpurple mediumseagreen mediumslateblue mediumspringgreen mediumturquoise mediumvioletred midnightblue
  mintcream mistyrose moccasin navajowhite navy oldlace olive olivedrab orange orangered orchid palegoldenrod
  palegreen paleturquoise palevioletred papayawhip peachpuff peru pink plum powderblue purple red rosybrown
  royalblue saddlebrown salmon sandybrown seagreen seashell sienna silver skyblue slateblue slategray snow
  springgreen steelblue tan teal thistle tomato turquoise violet wheat white whitesmoke yellow yellowgreen`.split(
    /\s+/,
  );

/** Reads `navy`, `#1e90ff`, `1e90ff` or `#f80`, each with an optional `@0.5` or `@50%`, into ffmpeg's spelling. */
export function parseColor(typed: string): string | undefined {
  const [base = '', opacity, surplus] = typed.toLowerCase().replace(/\s+/g, '').split('@');
  if (base === 'transparent' && opacity === undefined) return 'black@0';
  const color = parseName(base) ?? parseHex(base);
  if (color === undefined || surplus !== undefined) return undefined;
  if (opacity === undefined) return color;
  const [, figure, percent] = /^(\d+(?:\.\d+)?|\.\d+)(%)?$/.exec(opacity.replace(',', '.')) ?? [];
  const share = Number(figure) / (percent ? 100 : 1);
  return share <= 1 ? `${color}@${Number(share.toFixed(3))}` : undefined;
}

/** ffmpeg spells one of its greys with an e, and the rest with an a. */
function parseName(name: string): string | undefined {
  return [name.replace('grey', 'gray'), name.replace('gray', 'grey')].find((known) => COLOR_NAMES.includes(known));
}

/** Written with `0x`, because a shell takes `#` for the start of a comment. */
function parseHex(text: string): string | undefined {
  const digits = /^#[\da-f]{3}$/.test(text)
    ? text.slice(1).replace(/./g, '$&$&')
    : /^(?:#|0x)?([\da-f]{6}(?:[\da-f]{2})?)$/.exec(text)?.[1];
  return digits && `0x${digits}`;
}
