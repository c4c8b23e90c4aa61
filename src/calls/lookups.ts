import { scenarioAt, variablesOf } from '../catalog/molecule.js';
import { valuesOf, type Lookup, type LookupPlugins, type Outcomes } from '../jinja/evaluate.js';
import { listOf, pairsOf } from '../jinja/filters.js';
import { isTemplate } from '../jinja/template.js';
import { asList, Mapping, type Value } from '../yaml/values.js';
import { fileGlob, firstFound, type LookupPlace } from './search/file-lookups.js';

const MOST_COMBINATIONS = 1000;

/** The lookup plugins whose results can be told without a run, for `lookup()`, `query()` and `with_*`. */
export function lookupPlugins(place: Omit<LookupPlace, 'lookup'>): LookupPlugins {
  return (name, terms, options, lookup) => {
    switch (name) {
      case 'first_found':
        return firstFound({ ...place, lookup }, terms, options);
      case 'fileglob':
        return fileGlob({ ...place, lookup }, terms);
      case 'env':
        return ofMolecule(place, terms);
      case 'list':
        return exactly(terms);
      case 'items':
        return exactly(terms.flatMap((term) => asList(filled(term, lookup))));
      case 'dict':
        return pairsIn(terms.map((term) => filled(term, lookup)));
      case 'nested':
        return combinations(terms.map((term) => filled(term, lookup)));
      default:
        return undefined;
    }
  };
}

function exactly(items: readonly Value[]): Outcomes {
  return { values: [listOf(items)], isGuess: false, isOpen: false };
}

/** A term stays a template unless it has just one value. */
function filled(term: Value, lookup: Lookup): Value {
  const values = isTemplate(term) ? valuesOf(term, lookup) : undefined;
  return values?.length === 1 ? (values[0] ?? null) : term;
}

/** Of the environment, only what Molecule sets for a scenario is known. */
function ofMolecule({ loader, context }: Omit<LookupPlace, 'lookup'>, terms: readonly Value[]): Outcomes | undefined {
  const scenario = scenarioAt(loader.workspace, context.baseFolder);
  const values = terms.map((term) => (scenario && typeof term === 'string' ? variablesOf(scenario)[term] : undefined));
  return values.every((value) => value !== undefined) ? exactly(values) : undefined;
}

function pairsIn(terms: readonly Value[]): Outcomes | undefined {
  return terms.every((term) => term instanceof Mapping) ? exactly(terms.flatMap(pairsOf)) : undefined;
}

function combinations(terms: readonly Value[]): Outcomes | undefined {
  const lists = terms.map(asList);
  if (terms.some(isTemplate) || lists.reduce((count, { length }) => count * length, 1) > MOST_COMBINATIONS)
    return undefined;
  const rows = lists.reduce<Value[][]>(
    (before, list) => before.flatMap((row) => list.map((item) => [...row, ...asList(item)])),
    [[]],
  );
  return exactly(rows.map(listOf));
}
