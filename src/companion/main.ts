#!/usr/bin/env node
import { cac } from 'cac';
import { messageOf } from '$lib/text/errors';
import { version } from '../../package.json';
import { knownOptions } from '../library/run';
import type { Choices } from '../library/types';
import { convertFiles } from './convert';
import { printable } from './files';
import { inspectFiles } from './inspect';

type Given = string | number | (string | number)[] | undefined;

const SIMULATORS = new Map<string, (port?: number) => Promise<void>>([
  ['projector', async (port) => (await import('./simulate-projector')).simulateProjector(port)],
  ['marker', async (port) => (await import('./simulate-marker')).simulateMarker(port)],
]);

const listOf = (given: Given): string[] => [given ?? []].flat().map(String);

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

const cli = cac('fieldbeam').help().version(version);

cli
  .command('serve', 'Serve the app and the relay (the default)')
  .option('--port <n>', 'Port (4173)')
  .option('--host <address>', 'Address to listen on (127.0.0.1)')
  .option('--origin <url>', 'Let a page hosted there pair with the relay')
  .option('--allow <host[:port]>', 'Let the relay reach another host or port')
  .action(async (options: Record<string, Given>) => {
    const { serve } = await import('./serve');
    await serve(portOf(options.port) ?? 4173, {
      host: String(options.host ?? 'localhost').replace(/^localhost$/, '127.0.0.1'),
      origins: listOf(options.origin).map(originOf),
      allowed: listOf(options.allow),
    });
  });

const [node, script, ...given] = process.argv;
// Every format must be loaded to know its options, which is not worth it for a plain command.
const formatOptions =
  ['inspect', 'convert'].includes(given[0]) && given.some((word) => /^-(?!-json$|-as\b)/.test(word))
    ? await knownOptions()
    : [];

function choicesOf(flags: Record<string, Given>): Choices {
  const camel = (name: string): string => name.replace(/-./g, ([, next]) => next.toUpperCase());
  const chosen = formatOptions.map(({ name }) => [name, flags[camel(name)]?.toString()] as const);
  return { as: flags.as?.toString(), options: Object.fromEntries(chosen) };
}

const fileCommands = [
  cli
    .command('inspect <...files>', 'Say what files hold and what is wrong with them')
    .option('--json', 'Print one line of JSON for each file')
    .action(async (files: Given, flags: Record<string, Given>) => {
      process.exitCode = await inspectFiles(listOf(files), Boolean(flags.json), choicesOf(flags));
    }),
  cli
    .command('convert <...files>', 'Convert files; the last name is the output')
    .action((names: Given, flags: Record<string, Given>) => {
      const files = listOf(names);
      if (files.length < 2) throw new Error('Name at least one input, and then the output.');
      return convertFiles(files.slice(0, -1), files[files.length - 1], choicesOf(flags));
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
  .action((what: string, options: Record<string, Given>) => {
    const simulate = SIMULATORS.get(what);
    if (!simulate) throw new Error(`There is no simulator "${what}". See --help.`);
    return simulate(portOf(options.port));
  });

// `fieldbeam inspect … | head` closes the pipe early.
process.stdout.on('error', () => process.exit());

try {
  const hasCommand = /^(\w|-h$|-v$|--help$|--version$)/.test(given[0] ?? '');
  cli.parse([node, script, ...(hasCommand ? [] : ['serve']), ...given], { run: false });
  if (!cli.matchedCommand && !cli.options.help && !cli.options.version) {
    throw new Error(`There is no command "${given[0]}". See --help.`);
  }
  await cli.runMatchedCommand();
} catch (thrown) {
  console.error(`fieldbeam: ${printable(messageOf(thrown))}`);
  process.exit(2);
}
