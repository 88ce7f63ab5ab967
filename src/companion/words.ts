// The option parser turns whatever looks like a number into one, so that `0123` would name the
// file 123. Words go through it behind a character that no argument can hold.
const SHIELD = '\0';

/** @param switches the options that take no value, such as `--json` */
export function shielded(words: readonly string[], switches: readonly string[]): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  const before = words.slice(0, end).map((word) => {
    if (switches.includes(word)) return `${word}=true`;
    if (!/^-[-a-z]/i.test(word)) return SHIELD + word;
    return switches.includes(word.split('=')[0]) ? word : word.replace('=', `=${SHIELD}`);
  });
  return [...before, ...words.slice(end + 1).map((word) => SHIELD + word)];
}

/** Shields only what is given to these options. */
export function withValuesShielded(words: readonly string[], options: readonly string[]): string[] {
  return words.map((word, i) => {
    if (options.includes(words[i - 1]) && !word.startsWith('-')) return SHIELD + word;
    return options.includes(word.split('=')[0]) ? word.replace('=', `=${SHIELD}`) : word;
  });
}

export function asTyped(word: unknown): string {
  return String(word).replaceAll(SHIELD, '');
}
