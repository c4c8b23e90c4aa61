import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { asVariables, flagIn, isOpaque, isUnfilled, objectsIn, textIn } from './fields.js';

interface SurveyAnswers {
  /** What a job gets that is launched with nothing changed. */
  readonly defaults: JsonObject;
  /** The variables whose values only a launch settles: passwords, and what must be answered. */
  readonly unanswered: readonly string[];
  readonly asked: readonly string[];
  /** Whether the variables of all its questions are known. */
  readonly isWhole: boolean;
}

/** The module takes a survey as a mapping, or as the text of one. */
export function surveyAnswersOf(survey: Json | undefined): SurveyAnswers {
  const read = asVariables(survey);
  const spec = read?.spec ?? [];
  const answers = objectsIn(spec)
    .map((question) => ({ question, name: textIn(question, 'variable'), value: defaultOf(question) }))
    .filter(({ name }) => name !== '' && !isUnfilled(name));
  const isOpen = ({ question, value }: (typeof answers)[number]): boolean =>
    question.type === 'password' ||
    isOpaque(question.default ?? null) ||
    (flagIn(question, 'required') && (value ?? '') === '');
  return {
    defaults: Object.fromEntries(answers.flatMap(({ name, value }) => (value === undefined ? [] : [[name, value]]))),
    unanswered: answers.filter(isOpen).map(({ name }) => name),
    asked: answers.map(({ name }) => name),
    isWhole:
      read !== undefined && Array.isArray(spec) && spec.every((each) => isObject(each) && !isUnfilled(each.variable)),
  };
}

/** AWX passes over a default that would be refused as an answer, and the template's own value then stays. */
function defaultOf(question: JsonObject): Json | undefined {
  const { type, default: value = null, choices = null } = question;
  if (value === null) return undefined;
  const isChoice = (each: Json): boolean => isOpaque(choices) || linesOf(choices).includes(each);
  const isInRange = (amount: number): boolean =>
    amount >= Number(textIn(question, 'min') || -Infinity) && amount <= Number(textIn(question, 'max') || Infinity);
  switch (type) {
    case 'multiplechoice':
      return isChoice(value) ? value : undefined;
    case 'multiselect':
      // The launch form sends the lines of a default as a list. A launch through the API goes without them.
      return value !== '' && linesOf(value).every(isChoice) ? linesOf(value) : undefined;
    case 'integer':
    case 'float':
      return typeof value === 'number' && isInRange(value) ? value : undefined;
    default:
      return typeof value === 'string' && isInRange(value.length) ? value : undefined;
  }
}

function linesOf(value: Json): Json[] {
  if (typeof value === 'string') return value.split(/\r?\n/).filter((line) => line.trim() !== '');
  return Array.isArray(value) ? value : [value];
}
