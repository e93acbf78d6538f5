import { stateNamed } from '../../../programs/charts/findTarget.js';
import { escapeDots } from '../../../steps/chart.js';
import { fieldsOf } from '../../../values/json.js';
import { writtenName } from '../../written/writtenName.js';

/** A state of a chart that is plain data, linked to its neighbours so that targets can be followed. */
export class ChartNode {
  readonly config: Record<string, unknown>;
  readonly id: string;
  readonly path: string;
  readonly children: readonly ChartNode[];
  readonly #byId: Map<string, ChartNode>;

  constructor(
    readonly key: string,
    config: unknown,
    readonly parent?: ChartNode,
  ) {
    this.config = fieldsOf(config);
    const segment = escapeDots(key);
    this.path = parent?.parent ? `${parent.path}.${segment}` : parent ? segment : '';
    const written = writtenName(this.config.id ?? (parent ? undefined : this.config.key));
    this.id = written || (parent ? `${parent.id}.${key}` : '(machine)');
    this.#byId = (parent ? parent.#byId : new Map<string, ChartNode>()).set(this.id, this);
    this.children = Object.entries(fieldsOf(this.config.states)).map(
      ([name, child]) => new ChartNode(name, child, this),
    );
  }

  /** Code can also write what XState takes and a data chart cannot: `.` for the state itself, and any escape. */
  resolve(target: string): ChartNode | undefined {
    if (target === '.') return this;
    return (
      stateNamed<ChartNode>(this, target, this.#byId) ??
      stateNamed<ChartNode>(this, target.replace(/\\(.)/gs, '$1'), this.#byId)
    );
  }
}
