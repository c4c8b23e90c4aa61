import type { JsonObject } from '../../base/json.js';

export interface JobEvent {
  readonly event: string;
  readonly data: JsonObject;
  /** What Ansible printed for it. */
  readonly stdout: string;
  /** ansible-runner's name for the run. */
  readonly run: string | undefined;
  /** For an event from AWX's API, log or table. */
  readonly awx: AwxEvent | undefined;
}

export interface AwxEvent {
  readonly job: number;
  /** What tells it from the job's other events. Undefined if nothing does. */
  readonly id: unknown;
  /** How many events its query had over all pages, or else how many the job has at least. */
  readonly total: number;
  /** Its place in the job, from 1. */
  readonly counter?: number;
  /** Set only where one log holds two controllers' jobs of this number. */
  readonly controller?: string;
}

/** What tells an event's job from the others. */
export function jobKeyOf(origin: string, { awx, run }: JobEvent): string {
  if (!awx) return `${origin}\0${run}`;
  return awx.controller === undefined ? `job ${awx.job}` : `job ${awx.job} of ${awx.controller}`;
}
