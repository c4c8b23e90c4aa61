import { InvalidArgumentError, type Command } from 'commander';

export function addTagOptions(command: Command): Command {
  return command
    .option('-t, --tags <tags>', 'keep only what runs with these tags, as in Ansible (repeatable)', tags)
    .option('--skip-tags <tags>', 'leave out what has these tags, as in Ansible (repeatable)', tags);
}

function tags(text: string, earlier: string[] = []): string[] {
  if (!/[^\s,]/.test(text)) throw new InvalidArgumentError('Give a tag, or several with commas between them.');
  return [...earlier, text];
}
