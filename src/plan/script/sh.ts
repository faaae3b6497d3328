import { measuredIn, writeFormula } from '../formula.ts';
import type { Formula } from '../parts.ts';
import { quoteWord } from '../shell-quoting.ts';
import { type Dialect, variableName, wholeLinePattern } from './dialect.ts';

const TEMP_FOLDER = ['tmp=$(mktemp -d)', `trap 'rm -rf "$tmp"' EXIT`, "trap 'exit 130' INT TERM HUP"];

export const sh: Dialect = {
  word: (pieces) =>
    pieces.map((piece) => (typeof piece === 'string' ? quoteWord(piece) : `"$${piece.variable}"`)).join(''),
  program: quoteWord,
  block: (lines, hasTempFolder) => ['(', 'set -e', ...(hasTempFolder ? TEMP_FOLDER : []), ...lines, ')'],
  changeFolder: (path) => `cd ${path}`,
  makeFolder: (path) => `mkdir -p ${path}`,
  refuseExisting: (path) => `if [ -e ${path} ]; then printf '%s exists\\n' ${path} >&2; exit 2; fi`,
  writeFile: (path, content) =>
    suitsHereDocument(content) ? `cat >${path} <<'END'\n${content}END` : `printf %s ${quoteWord(content)} >${path}`,
  run(command, { log, fallback }) {
    const attempts = fallback ? `${command} ||\n  ${fallback}` : command;
    if (!log) return attempts;
    return `${fallback ? `{ ${attempts}; }` : attempts} >${log} 2>&1 || { cat ${log} >&2; exit 1; }`;
  },
  measure: (value, log) =>
    `${variableName(value)}=$(LC_ALL=C sed -En ${quoteWord(`s/${wholeLinePattern(value)}/\\1/p`)} ${log} | tail -n 1)`,
  compute: (value) =>
    `${variableName(value)}=$(${awk(value.formula, (text) => `printf "%.${value.decimals}f", ${text}`)})`,
  when: (formula, lines) => [
    `if ${awk(formula, (text) => `exit !${text}`)}; then`,
    ...lines.map((line) => `  ${line}`),
    'fi',
  ],
  fail: (message) => `printf '%s\\n' ${quoteWord(message)} >&2; exit 1`,
  replaceFile: (from, to) => `mv -f ${from} ${to}`,
  replaceContents: (from, to) => `mv -f ${from}/* ${to}; rmdir ${from}`,
};

function suitsHereDocument(content: string): boolean {
  // A lone ")" would end the job's block for the notes importer, and "END" the document for the shell.
  return content.endsWith('\n') && !/^(END|\))$|[^\P{Cc}\n]/mu.test(content);
}

function awk(formula: Formula, statement: (expression: string) => string): string {
  const names = new Set(measuredIn(formula).map(variableName));
  const expression = writeFormula(formula, {
    // Some awks take "-inf" for text unless it is forced to be a number.
    value: (value) => `+${variableName(value)}`,
    operation(operator, left, right) {
      if (operator !== 'min' && operator !== 'max') return `(${left} ${operator} ${right})`;
      return `(${left} ${operator === 'min' ? '<' : '>'} ${right} ? ${left} : ${right})`;
    },
  });
  const variables = [...names].map((name) => `-v ${name}="$${name}" `).join('');
  return `LC_ALL=C awk ${variables}'BEGIN { ${statement(expression)} }'`;
}
