const PARAMETER = String.raw`\$\{\w+(?:(?:%%?|##?|:-)[\w.*/ -]*)?\}`;
const SUBSTITUTION = String.raw`\$\((?:basename|dirname|date|pwd|nproc)(?: +(?:[\w.%+/:-]|\$\w|"\$\w+")+)*\)`;
const EXPANSION = String.raw`${PARAMETER}|${SUBSTITUTION}|\$(?![({'])`;
const INERT = new RegExp(String.raw`'[^']*'|"(?:[^"\\$\x60]|\\.|${EXPANSION})*"|\\[^\n]|${EXPANSION}`, 'gs');

const REDIRECTION = /(?:>&[12-](?![^\s;|&])|(?:>>?|<) *[^\s<>|&;()#\d][^\s<>|&;()]*)/g;
const LOOP =
  /(?<=^|[;\n])[ \t]*for +[A-Za-z_]\w* +in +[^;\n|&(]+[;\n]\s*do\s+((?:(?!\bfor\b).)+?)[;\n]\s*done(?=[;\n]|$)/gis;
const KEYWORD =
  /^(?:if|then|else|elif|fi|for|while|until|do|done|case|esac|in|function|select|time|coproc|[!{}]|\[\[|\]\])(?:\s|$)/;

/**
 * Whether text is certain to parse in any `sh`: simple commands, pipes, lists and `for` loops.
 * Notes also hold bash, fish and batch syntax, and one such line would break a whole script. When unsure, it says no.
 */
export function isPlainShell(text: string): boolean {
  const masked = text.replace(INERT, '%').replaceAll('\\\n', '');
  if (text.includes('\0') || /['"`\\$()\r]|(?:^|[\s;|&<>])#/.test(masked)) return false;
  return masked
    .replace(REDIRECTION, ' (redirection)')
    .replace(LOOP, '$1')
    .split(/(?:&&|\|\||\|)\s*|;[ \t]*\n\s*|\n\s*|;/)
    .map((command) => command.trim())
    .every((command) => command !== '' && !/[&<>]/.test(command) && !KEYWORD.test(command));
}
