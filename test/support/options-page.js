// Makes docs/options.md from the commands as the program defines them, and from the table of options.
import { Command } from 'commander';
import { kebabCase } from '../../src/base/limits.js';
import { COMMANDS } from '../../src/cli/commands.js';
import { CONFIG, OPTIONS } from '../../src/project/options/table.js';

/** For each command, the library's function and the page that explains it. */
const GUIDES = {
  scan: ['scan', 'coverage.md'],
  cover: ['cover', 'cover.md'],
  graph: ['scan', 'graph.md'],
  check: ['check', 'rules.md'],
  vars: ['variables', 'variables.md'],
  apply: ['apply', 'queries.md'],
  replay: ['replay', 'queries.md'],
  generate: ['generate', 'queries.md'],
  index: ['buildIndex', 'sources.md'],
  dataset: ['dataset', 'fleets.md'],
  batch: ['batch', 'fleets.md'],
  controller: ['controller', 'controller.md'],
};
const SHARED_HEADINGS = ['Source:', 'Collections and roles:', 'Limits:'];
const DEFAULT = / \(default: (.*)\)$|; by default (.*)$/;

const INTRODUCTION = `<!-- This page is generated. CONTRIBUTING.md says how to renew it. -->

# Commands and options

This page lists every command and flag. \`playgraph COMMAND --help\` prints the same for one command.

Many options can be set in three ways. Each of these lines adds a folder of collections:

\`\`\`text
playgraph scan --collections-path vendor        # on the command line
collections-path: [vendor]                      # in .playgraph.yml
scan('.', { collectionsPaths: ['vendor'] })     # in a program
\`\`\`

In the tables, "Library" is the option's name in [the library](library.md), and "Config" is its key in \`.playgraph.yml\`. "Variable" is the environment variable that its default comes from. An empty cell means that the option has none. A flag overrides a single value in the config, and adds to a list there. The exception is \`--only\`, which replaces the config's \`only\` and \`skip\`. A flag that can be repeated takes a list in the library, except that \`NAME=VALUE\` pairs take an object.

Every command exits with 0 when it is done, and with 1 when a gate failed or an error was found. It exits with 2 when the call or the source can't be used.`;

const ENVIRONMENT = `## Other environment variables

| Variable | Meaning |
|---|---|
| \`CONTROLLER_OAUTH_TOKEN\`, \`CONTROLLER_USERNAME\`, \`CONTROLLER_PASSWORD\` | The login for a controller. [The connection](controller.md#the-connection) lists its other variables |
| \`HTTPS_PROXY\`, \`HTTP_PROXY\`, \`ALL_PROXY\`, \`NO_PROXY\` | [The proxy](controller.md#proxies) for controllers and registries |
| \`NODE_EXTRA_CA_CERTS\`, \`REQUESTS_CA_BUNDLE\`, \`SSL_CERT_FILE\` | Files with the certificates of a private CA |
| \`REGISTRY_AUTH_FILE\`, \`DOCKER_CONFIG\`, \`PLAYGRAPH_REGISTRY_TIMEOUT\` | The login and the time limit for [a registry](sources.md#registry-settings) |
| \`ANSIBLE_COLLECTIONS_PATH\`, \`ANSIBLE_ROLES_PATH\`, \`ANSIBLE_LIBRARY\` | Search paths, as in Ansible. \`--isolated\` ignores them |
| \`NO_COLOR\` | Turns colour off |
| \`PLAYGRAPH_DEBUG\` | Set it to 1 to print the stack trace of a crash |`;

const code = (text) => (text ? `\`${text}\`` : '');
const isShared = ({ helpGroupHeading }) => SHARED_HEADINGS.includes(helpGroupHeading);
const tableOf = (command) => OPTIONS[command.name() === 'graph' ? 'scan' : command.name()];

/** Marks flags, variables and placeholders as code. Markdown would take a bare `<name>` for HTML. */
const marked = (text) =>
  text.replace(/(?<!\S)(--[a-z-]+|<\S+>[.\w]*|\*|[A-Z]+_[A-Z_]+|docker:\/\/IMAGE|~\S+|\.$)/g, code);

const sentence = (text) => marked(text).replace(/^(?!ansible-)[a-z]/, (letter) => letter.toUpperCase());

/** A column that is empty in every row is left out. */
function table(rows) {
  const columns = Object.keys(rows[0]).filter((column) => rows.some((row) => row[column]));
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const body = rows.map((row) => line(columns.map((column) => row[column])));
  return [line(columns), `|${'---|'.repeat(columns.length)}`, ...body].join('\n');
}

function helpCells(help, choices) {
  const text = help.replace(/ \(repeatable\)$/, '');
  const [, inBrackets, inWords] = DEFAULT.exec(text) ?? [];
  const meaning = [
    sentence(text.replace(DEFAULT, '')),
    choices && `One of ${choices.map(code).join(', ')}`,
    text !== help && 'Can be repeated',
  ];
  return { Meaning: meaning.filter(Boolean).join('. '), Default: marked(inBrackets ?? inWords ?? '') };
}

function flagRow(option, command) {
  const key = option.attributeName();
  const row = tableOf(command)[key.split('.')[0]];
  return {
    Flag: code(option.flags),
    ...helpCells(option.description, option.argChoices),
    Library: code(row && (option.negate ? `${key}: false` : key)),
    // `count` in the config has nothing to do with `controller --count`, so the flags are compared too.
    Config: code(CONFIG[key]?.flag === option.flags && option.long.slice(2)),
    Variable: code(row?.env),
  };
}

function commandSection(command, shared) {
  const [name, [fn, page]] = [command.name(), GUIDES[command.name()]];
  const lacking = shared.filter(({ option }) => !command.options.some(({ long }) => long === option.long));
  const exceptions = lacking.length > 0 ? `, except ${lacking.map(({ option }) => code(option.long)).join(', ')}` : '';
  const argumentRows = command.registeredArguments.map((argument) => ({
    Argument: code(argument.name()),
    Meaning: sentence(argument.description),
    Default: code(argument.defaultValue),
  }));
  return [
    `### ${name}`,
    `\`\`\`text\nplaygraph ${name} ${command.usage()}\n\`\`\``,
    `${sentence(command.description())}. See [${page}](${page}). In the library, call ${code(fn)}.`,
    table(argumentRows),
    table(command.options.filter((option) => !isShared(option)).map((option) => flagRow(option, command))),
    `It also takes the [shared options](#shared-options)${exceptions}.`,
  ];
}

function flaglessRows() {
  const ofLibrary = Object.assign({}, ...Object.values(OPTIONS).reverse());
  const rowsOf = (options) => Object.entries(options).filter(([, { flag, type }]) => !flag && type !== 'limits');
  return [...new Map([...rowsOf(CONFIG), ...rowsOf(ofLibrary)])].map(([key, row]) => ({
    Config: code(CONFIG[key] === row && kebabCase(key)),
    Library: code(ofLibrary[key] === row && key),
    ...helpCells(row.help),
  }));
}

export function optionsPage() {
  const program = new Command();
  for (const add of COMMANDS) add(program);
  const all = program.commands.flatMap((command) =>
    command.options.filter(isShared).map((option) => ({ option, command })),
  );
  const shared = [...new Map(all.map((each) => [each.option.long, each])).values()];
  const sharedSection = (heading) => [
    `### ${heading.slice(0, -1)}`,
    table(
      shared
        .filter(({ option }) => option.helpGroupHeading === heading)
        .map(({ option, command }) => flagRow(option, command)),
    ),
  ];
  const parts = [
    INTRODUCTION,
    '## Commands',
    program.commands.map((command) => `[${code(command.name())}](#${command.name()})`).join(', '),
    ...program.commands.flatMap((command) => commandSection(command, shared)),
    '## Shared options',
    'A limit may be written with K, M or G, as in `--max-file-size 64M`. In the library, the limits are the keys of one object, as in `limits: { depth: 50 }`.',
    ...SHARED_HEADINGS.flatMap(sharedSection),
    '## Settings without a flag',
    '[Coverage](coverage.md), [Which modules need a query](need.md) and [Rules](rules.md) have examples of the config.',
    table(flaglessRows()),
    ENVIRONMENT,
  ];
  return `${parts.join('\n\n')}\n`;
}
