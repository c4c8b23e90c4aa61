import { join } from 'node:path';
import type { Arguments } from '../../../content/task.js';
import { mappingOf } from '../../../jinja/filters.js';
import { asList, asText, Mapping, type Value } from '../../../yaml/values.js';
import { lookupAt, mappingsIn, unsure, type Context, type OuterVariables } from './context.js';
import type { ExportFiles } from './files.js';
import type { Findings } from './findings.js';
import { isVariableOfRoles } from './kinds.js';
import { Scope } from './scope.js';
import type { ExportSearch } from './search.js';
import { asSettled, TemplateFiller } from './templates.js';
import { shown } from '../fields.js';

/** Loads the variables that an export's plays, roles and tasks set, and finds the files that are named with them. */
export class PlayVariables {
  readonly #files: ExportFiles;
  readonly #factBudget = { spent: 0 };

  constructor(
    private readonly search: ExportSearch,
    private readonly findings: Findings,
    private readonly outer: OuterVariables,
  ) {
    this.#files = search.files;
  }

  scope(context: Context): Scope {
    return new Scope(lookupAt(context, this.outer), this.search, context);
  }

  inRole(role: string, outer: Context, varsFrom?: string, defaultsFrom?: string): Context {
    const variables = this.variablesIn(this.search.inRole(role, 'vars', varsFrom));
    const defaults = this.variablesIn(this.search.inRole(role, 'defaults', defaultsFrom));
    const context = {
      ...outer,
      role,
      variables: [...variables.map(({ mapping }) => mapping), ...outer.variables],
      roleDefaults: [...defaults.map(({ mapping }) => mapping), ...outer.roleDefaults],
    };
    const scope = this.scope(context);
    for (const { path, mapping } of [...variables, ...defaults]) {
      // A role's value that something stronger replaces is only an example.
      const inForce = new Mapping();
      mapping.eachLocated((name, value, line) => {
        if (!scope.lookup(name)?.includes(value)) this.findings.taken.add(value);
        else if (this.#files.ofRoles.has(path) || !this.#files.listed.has(path)) inForce.set(name, value, line);
      });
      if (context.runs !== 'never') this.findings.offer(inForce, path, scope, false);
    }
    return context;
  }

  setFacts(args: Arguments, context: Context, line: number): void {
    const scope = this.scope(context);
    // Most facts have nothing to do with the controller, so one that can't be filled in gets no note here.
    const filler = new TemplateFiller(scope, this.#files.disk.limits, this.#factBudget, () => {});
    const facts = new Mapping();
    for (const [name, value] of args) {
      facts.set(name, asSettled(filler.fill(value)), line);
      if (isVariableOfRoles(name))
        for (const each of [value, ...(scope.valuesOf(value) ?? []).flatMap(asList), ...context.items])
          this.findings.taken.add(each);
    }
    this.#assign([facts], context);
    this.findings.offer(facts, context.file, scope, false);
  }

  includeVars(args: Arguments, context: Context, line: number): void {
    const written = args.get('_raw_params') ?? args.get('file') ?? args.get('dir');
    const path = this.find(written, 'vars', context, line);
    // A name that only a run can tell may be that of any of the role's files.
    const isAny =
      path === undefined && context.role !== undefined && this.scope(context).valueOf(written ?? null) === undefined;
    const loaded = this.variablesIn(this.search.filesAt(isAny ? this.#files.inside(join(context.role, 'vars')) : path));
    const mappings = loaded.map(({ mapping }) => mapping);
    const name = asText(args.get('name'));
    if (name) return this.#assign([mappingOf([[name, mappingOf(mappings.flatMap((each) => [...each]))]])], context);
    this.#assign(mappings, isAny ? unsure(context) : context);
    this.offerFiles(loaded, context);
  }

  /** After a task that may not run, a variable may also still be what it was. */
  #assign(mappings: readonly Mapping[], context: Context): void {
    const { lookup } = this.scope(context);
    for (const [name, value] of mappings.flatMap((each) => [...each])) {
      const before = context.runs === 'always' ? undefined : lookup(name);
      context.facts.set(name, before?.length === 0 ? [] : [...new Set([value, ...(before ?? [])])]);
    }
  }

  variablesIn(paths: readonly string[]): { path: string; mapping: Mapping }[] {
    return paths.flatMap((path) =>
      this.#files.documents(path).flatMap((each) => (each instanceof Mapping ? { path, mapping: each } : [])),
    );
  }

  /** A file is read with its own values, although a later one may set the same names. */
  offerFiles(loaded: readonly { path: string; mapping: Mapping }[], context: Context): void {
    for (const { path, mapping } of loaded) {
      const own = new Map([...mapping].filter(([name]) => context.facts.has(name)));
      const scope = this.scope({ ...context, parameters: [...context.parameters, own] });
      this.findings.offer(mapping, path, scope, !this.#files.ofRoles.has(path));
    }
  }

  offerVars(data: Mapping, context: Context): void {
    if (context.runs === 'never') return;
    for (const mapping of mappingsIn(data.get('vars')))
      this.findings.offer(mapping, context.file, this.scope(context), false);
  }

  locate(written: Value | undefined, subfolder: string, context: Context): string | undefined {
    const name = asText(this.scope(context).valueOf(written ?? null));
    return name ? this.search.find(name, subfolder, context) : undefined;
  }

  find(written: Value | undefined, subfolder: string, context: Context, line: number): string | undefined {
    const path = this.locate(written, subfolder, context);
    if (!path) this.noteUnfollowed(written, asText(this.scope(context).valueOf(written ?? null)), context, line);
    return path;
  }

  noteUnfollowed(written: Value | undefined, name: string | undefined, context: Context, line: number): void {
    if (context.runs === 'never' || this.search.staysInListedFolders(name, context)) return;
    this.findings.note(
      `${this.#files.placeOf(context.file, line)}: ${shown(asText(written) ?? 'What it names')} was not found in the export, so whatever it defines is missing. Give its folder with --export.`,
    );
  }
}
