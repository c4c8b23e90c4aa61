import type { JobTemplate } from '../../awx/controller/job-template.js';
import { environmentWithoutLogin } from '../../base/controller-login.js';
import { PlaygraphError } from '../../base/errors.js';
import { BUILT_IN } from '../../catalog/built-in/read.js';
import { DOCKER } from '../../source/registry/reference.js';
import { imageNameOf } from '../../coverage/controller/template-row.js';
import type { CoverCommands } from '../../coverage/controller/template-figures.js';
import type { SourceOutcome } from '../../coverage/fleet.js';
import type { ProjectSettings } from '../../project/settings.js';
import { archiveKindOf } from '../../source/archive/kind.js';
import type { Source } from '../../source/open.js';
import type { CurrentInputs, Inputs } from '../batch/inputs.js';
import { namesCommit, RemoteRefs } from '../batch/remote-refs.js';
import { digestOfOptions, type BatchWork } from '../batch/run.js';
import { Workers, type ResultOptions } from '../batch/workers.js';
import { coverCommandFor } from '../cover-command.js';
import type { SourceOptions } from '../options.js';
import { Checkouts, cloneCommandOf, type Origin } from './checkouts.js';
import type { TemplateEntry } from './entries.js';
import type { Images } from './images.js';

/** A process takes longer to start than most templates to scan. A new one now and then gives memory back. */
const TEMPLATES_PER_PROCESS = 50;

/** The work of a batch whose sources are job templates. */
export class TemplateScans implements BatchWork<TemplateEntry> {
  readonly #refs: RemoteRefs;
  readonly #workers: Workers;
  readonly #checkouts: Checkouts;

  constructor(
    readonly entries: readonly TemplateEntry[],
    private readonly shared: SourceOptions,
    private readonly images: Images,
    private readonly current: CurrentInputs,
    private readonly settings: ProjectSettings,
    seconds: number,
  ) {
    this.#refs = new RemoteRefs(seconds, settings.warn);
    this.#workers = new Workers(seconds, TEMPLATES_PER_PROCESS, environmentWithoutLogin());
    this.#checkouts = new Checkouts(
      entries.flatMap(({ origin }) => origin ?? []),
      settings,
      this.#workers,
    );
  }

  optionsOf({ template, origin, location, copy }: TemplateEntry): string {
    const [collections, { openVars, inventoryVars }] = [this.images.stampFor(template), template];
    return digestOfOptions({
      ...this.#optionsFor(template),
      collections,
      openVars,
      inventoryVars,
      image: imageNameOf(template),
      copy,
      origin: { ...origin, source: location },
      archive: this.#archiveOf(origin),
    });
  }

  async isUnchanged({ origin }: TemplateEntry, inputs: Inputs, commit: string | null): Promise<boolean> {
    if (!origin || !this.current.match(localPathOf(origin), inputs)) return false;
    if (commit === null) return true;
    // Submodules that follow their branches can move while the project's own commit stays.
    if (origin.tracksSubmodules) return false;
    return namesCommit(origin.revision, commit) || this.#refs.isAt(origin.source, origin.ref, commit);
  }

  async scan(entry: TemplateEntry, folder: string): Promise<SourceOutcome> {
    const { template, origin, copy, ...listed } = entry as Required<TemplateEntry>;
    // An archive is looked at before it is unpacked, so that one which is replaced meanwhile is scanned again.
    this.#archiveOf(origin);
    try {
      const source = await this.#checkouts.open(origin);
      const { collections, hasImage, notes } = await this.images.open(template);
      const job = { source, collections, openVars: template.openVars, inventoryVars: template.inventoryVars };
      const outcome = await this.#workers.scan(
        {
          entry: { ...listed, ref: undefined },
          options: this.#optionsFor(template),
          folder,
          inputs: this.current.contextOf(localPathOf(origin)),
          pulls: this.settings.pulls,
          template: job,
        },
        (message) => this.settings.warn(`${entry.name}: ${message}`),
      );
      if (outcome.status === 'failed' || !outcome.template) return outcome;
      const figures = outcome.template;
      const all = [...notesOn(origin, source), ...notes, ...figures.notes];
      return {
        ...outcome,
        template: {
          ...figures,
          notes: all,
          hasImage,
          cover: this.#coverOf(
            template,
            origin,
            source.info.kind === 'directory' ? origin.source : copy,
            figures.hasRequirements,
          ),
        },
      };
    } catch (error) {
      if (!(error instanceof PlaygraphError)) throw error;
      return { status: 'failed', cause: error.message };
    }
  }

  onDone({ origin }: TemplateEntry): void {
    if (origin) this.#checkouts.release(origin);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#workers.close();
    this.#checkouts.close();
  }

  /** A project's archive is unpacked once for all its templates, so it is not among what their scans read. */
  #archiveOf(origin: Origin | undefined): string | undefined {
    const path = origin && localPathOf(origin);
    return path && archiveKindOf(path) && this.current.digestOfArchive(path);
  }

  /** The scan is isolated, because a job runs in its image and sees nothing of this machine. */
  #optionsFor({ playbook, extraVars, tags, skipTags }: JobTemplate): ResultOptions {
    return {
      ...this.shared,
      isolated: true,
      from: playbook,
      extraVars: [JSON.stringify(extraVars)],
      tags: [tags],
      skipTags: [skipTags],
    };
  }

  #coverOf(template: JobTemplate, origin: Origin, folder: string, hasRequirements: boolean): CoverCommands {
    const { index, collectionsPaths = [] } = this.images.optionsFor(template);
    // cover writes nothing on an assumption, so it is given the image itself.
    const image = `${DOCKER}${template.environment?.image ?? 'IMAGE'}`;
    const options = {
      ...this.shared,
      install: hasRequirements && this.shared.install,
      ...(index === BUILT_IN ? { collectionsPaths: [...collectionsPaths, image] } : { index, collectionsPaths }),
      isolated: true,
    };
    return {
      clone: origin.isRepository ? cloneCommandOf(origin, folder) : null,
      command: coverCommandFor(folder, options),
    };
  }
}

/** The folder or archive that the user gave for a project. */
function localPathOf({ isRepository, source }: Origin): string | undefined {
  return isRepository ? undefined : source;
}

function notesOn({ isRepository, revision }: Origin, { info }: Source): string[] {
  if (!isRepository)
    return [
      `${info.location} was read in place of its project, with the files as they are now and not at a synced commit.`,
    ];
  if (revision === '' || info.commit?.startsWith(revision)) return [];
  return [
    `The repository lacks ${revision.slice(0, 12)}, which the controller last synced, so the branch's newest commit was read.`,
  ];
}
