import { InvalidArgumentError, type Command } from 'commander';

export const LOGIN_HELP =
  '\nThe login comes from CONTROLLER_OAUTH_TOKEN, or CONTROLLER_USERNAME and CONTROLLER_PASSWORD.';

export function addHostOption(command: Command): Command {
  return command.option('--host <url>', 'the controller (default: CONTROLLER_HOST)');
}

export function addControllerJobOptions(command: Command): Command {
  command.option('--job <id>', "take this job's events from the controller (repeatable)", jobNumber);
  return addHostOption(command).addHelpText('after', LOGIN_HELP);
}

function jobNumber(text: string, earlier: number[] = []): number[] {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError("Give a job's number.");
  return [...earlier, Number(text)];
}
