import { groupBy, remember } from '../../base/maps.js';
import { onDemand } from '../../base/package.js';

const lezer = onDemand<typeof import('@lezer/python')>('@lezer/python');

export type PythonNode = ReturnType<ReturnType<typeof lezer>['parser']['parse']>['topNode'];

/** Most of a module is its docs, which have their own reader. */
export function withoutDocs(source: string): string {
  return source.replace(/^(?:DOCUMENTATION|EXAMPLES|RETURNS?) *= *[rRuU]?("""|''')[^]*?\1/gm, '');
}

/** A Python file's syntax tree. */
export class PythonTree {
  readonly top: PythonNode;
  readonly #source: string;
  readonly #byType = new Map<string, PythonNode[]>();
  readonly #byText = new Map<string, Map<string, PythonNode[]>>();

  constructor(whole: string) {
    this.#source = withoutDocs(whole);
    this.top = lezer().parser.parse(this.#source).topNode;
  }

  text(node: Pick<PythonNode, 'from' | 'to'> | null | undefined): string {
    return node ? this.#source.slice(node.from, node.to) : '';
  }

  /** The content of a string literal. */
  literal(node: PythonNode | null | undefined): string | undefined {
    return node?.name === 'String' ? this.text(node).replace(/^\w{0,2}("""|'''|["'])([^]*)\1$/, '$2') : undefined;
  }

  all(type: string): PythonNode[] {
    return remember(this.#byType, type, () => {
      const nodes: PythonNode[] = [];
      this.top.cursor().iterate((ref) => void (ref.name === type && nodes.push(ref.node)));
      return nodes;
    });
  }

  named(type: string, text: string): PythonNode[] {
    return remember(this.#byText, type, () => groupBy(this.all(type), (node) => this.text(node))).get(text) ?? [];
  }

  children(node: PythonNode | null): PythonNode[] {
    const nodes: PythonNode[] = [];
    for (let child = node?.firstChild; child; child = child.nextSibling)
      if (child.name !== 'Comment') nodes.push(child);
    return nodes;
  }

  /** The nodes of each item between a pair of brackets. */
  items(list: PythonNode | null): PythonNode[][] {
    const items: PythonNode[][] = [[]];
    for (const node of this.children(list).slice(1, -1)) {
      if (node.name === ',') items.push([]);
      else items.at(-1)?.push(node);
    }
    return items.filter((item) => item.length > 0);
  }

  /** The function around a node, or the file. */
  scopeOf(node: PythonNode): PythonNode {
    let scope = node.parent;
    while (scope && scope.name !== 'FunctionDefinition') scope = scope.parent;
    return scope ?? this.top;
  }
}
