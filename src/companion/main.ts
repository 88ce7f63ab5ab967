#!/usr/bin/env node
import { cac } from 'cac';
import { USUAL_PORT } from '$lib/links/relay/address';
import { messageOf } from '$lib/text/errors';
import { version } from '../../package.json';
import { knownOptions } from '../library/run';
import type { Choices } from '../library/types';
import { convertFiles } from './convert';
import { causeOf, printable } from './files';
import { growHeapEagerly } from './heap';
import { inspectFiles } from './inspect';
import type { AccessRules } from './relay/access';
import { asTyped, shielded, withValuesShielded } from './words';

type Given = string | number | (string | number)[] | undefined;
type Flags = Record<string, Given>;

const SIMULATORS = new Map<string, (port?: number) => Promise<void>>([
  ['projector', async (port) => (await import('./simulate-projector')).simulateProjector(port)],
  ['marker', async (port) => (await import('./simulate-marker')).simulateMarker(port)],
]);

const listOf = (given: Given): string[] => [given ?? []].flat().map(asTyped);
const textOf = (given: Given): string | undefined =>
  given === undefined ? undefined : asTyped(given);

function portOf(given: Given): number | undefined {
  if (given === undefined) return undefined;
  if (typeof given === 'number' && Number.isInteger(given) && given >= 0 && given <= 0xffff)
    return given;
  throw new Error(`--port takes a number from 0 to 65535, not "${given}".`);
}

function originOf(url: string): string {
  if (/^https?:/.test(url) && URL.canParse(url)) return new URL(url).origin;
  throw new Error(`--origin takes a web address, such as https://example.org, not "${url}".`);
}

function serverOf(flags: Flags): [port: number, rules: AccessRules] {
  const host = String(flags.host ?? 'localhost').replace(/^localhost$/, '127.0.0.1');
  const rules = { host, origins: listOf(flags.origin).map(originOf), allowed: listOf(flags.allow) };
  return [portOf(flags.port) ?? USUAL_PORT, rules];
}

async function kiosk(flags: Flags): Promise<void> {
  const { runKiosk, startAtLogin, stopStartingAtLogin } = await import('./kiosk/kiosk');
  if (cli.args.length > 0) throw new Error(`kiosk takes no "${cli.args[0]}". See kiosk --help.`);
  if (flags.removeAutostart) return stopStartingAtLogin();
  const server = serverOf(flags);
  if (server[0] === 0)
    console.error('With --port 0 each start has another port, and so opens an empty store.');
  const [browser, profile] = [textOf(flags.browser), textOf(flags.profile)];
  const choices = { browser, profile, flags: listOf(flags['--']) };
  if (!flags.autostart)
    return runKiosk(choices, async () => (await import('./serve')).serve(...server));
  const serverWords = ['port', 'host', 'origin', 'allow'].flatMap((name) =>
    listOf(flags[name]).flatMap((value) => [`--${name}`, value]),
  );
  startAtLogin(choices, serverWords);
}

const cli = cac('fieldbeam').help().version(version);

const servingCommands = [
  cli
    .command('serve', 'Serve the app and the relay (the default)')
    .action(async (flags: Flags) => (await import('./serve')).serve(...serverOf(flags))),
  cli
    .command('kiosk', 'Serve the app, and keep it open full screen in Chrome, Chromium or Edge')
    .usage('kiosk [options] [-- flags for the browser]')
    .option('--autostart', 'Do not start now, but at each login (Linux, Windows)')
    .option('--remove-autostart', 'No longer start at login')
    .option('--browser <path>', 'The browser (the first that is installed)')
    .option('--profile <folder>', "The browser's profile, which holds the data (the kiosk's own)")
    .action(kiosk),
];
for (const command of servingCommands) {
  command
    .option('--port <n>', `Port (${USUAL_PORT})`)
    .option('--host <address>', 'Address to listen on (127.0.0.1)')
    .option('--origin <url>', 'Let a page hosted there pair with the relay')
    .option('--allow <host[:port]>', 'Let the relay reach another host or port');
}

const [node, script, ...given] = process.argv;
const takesFiles = ['inspect', 'convert'].includes(given[0]);
// Every format must be loaded to know its options, which is not worth it for a plain command.
const formatOptions =
  takesFiles && given.some((word) => /^-(?!-json$|-force$|-as\b)/.test(word))
    ? await knownOptions()
    : [];

function choicesOf(flags: Flags): Choices {
  const camel = (name: string): string => name.replace(/-./g, ([, next]) => next.toUpperCase());
  const chosen = formatOptions.map(({ name }) => [name, textOf(flags[camel(name)])] as const);
  return { as: textOf(flags.as), options: Object.fromEntries(chosen) };
}

const fileCommands = [
  cli
    .command('inspect <...files>', 'Say what files hold and what is wrong with them')
    .option('--json', 'Print one line of JSON for each file')
    .action(async (files: Given, flags: Flags) => {
      growHeapEagerly();
      process.exitCode = await inspectFiles(listOf(files), Boolean(flags.json), choicesOf(flags));
    }),
  cli
    .command('convert <...files>', 'Convert files; the last name is the output')
    .option('--force', "Replace a file of the inputs' own format without keeping a copy")
    .action((names: Given, flags: Flags) => {
      const files = listOf(names);
      if (files.length < 2) throw new Error('Name at least one input, and then the output.');
      const output = files[files.length - 1];
      growHeapEagerly();
      return convertFiles(files.slice(0, -1), output, choicesOf(flags), Boolean(flags.force));
    }),
];
for (const command of fileCommands) {
  command.option('--as <format>', 'Read the files as this format, whatever they look like');
  for (const { name, value, help } of formatOptions)
    command.option(value ? `--${name} <${value}>` : `--${name}`, help);
}

cli
  .command('simulate <what>', `Run a simulator on loopback: ${[...SIMULATORS.keys()].join(', ')}`)
  .option('--port <n>', "Port (the protocol's own)")
  .action((what: string, flags: Flags) => {
    const simulate = SIMULATORS.get(what);
    if (!simulate) throw new Error(`There is no simulator "${what}". See --help.`);
    return simulate(portOf(flags.port));
  });

function wordsToParse(): string[] {
  const hasCommand = /^(\w|-h$|-v$|--help$|--version$)/.test(given[0] ?? '');
  if (given[0] === 'kiosk') return withValuesShielded(given, ['--browser', '--profile']);
  if (!takesFiles) return hasCommand ? given : ['serve', ...given];
  const switches = formatOptions.filter(({ value }) => !value).map(({ name }) => `--${name}`);
  return [given[0], ...shielded(given.slice(1), ['--json', '--force', ...switches])];
}

process.stdout.on('error', (thrown: NodeJS.ErrnoException) => {
  // `fieldbeam inspect … | head` closes the pipe early.
  if (thrown.code === 'EPIPE') process.exit();
  console.error(`fieldbeam: The output was not written. ${causeOf(thrown)}`);
  process.exit(2);
});

try {
  cli.parse([node, script, ...wordsToParse()], { run: false });
  if (!cli.matchedCommand && !cli.options.help && !cli.options.version) {
    throw new Error(`There is no command "${given[0]}". See --help.`);
  }
  await cli.runMatchedCommand();
} catch (thrown) {
  console.error(`fieldbeam: ${printable(messageOf(thrown))}`);
  process.exit(2);
}
