import type { TokenRow } from '../../../persistence/Store.js';
import { makeToken } from '../../http/tokens.js';
import { currentProjectKey } from '../../runs/currentProjectKey.js';
import { isoTime } from '../../values/isoTime.js';
import { StepchartError } from '../../values/StepchartError.js';
import { sha256 } from '../../values/sha256.js';
import { quote } from '../../values/text.js';
import { table } from '../format/table.js';
import type { Invocation } from '../Invocation.js';
import { needsPerson } from '../needsPerson.js';

export async function addToken(call: Invocation, name: string, right: TokenRow['right']): Promise<void> {
  // headlessApprovals is no way round: it holds for the runs that began with it, and a token would hold for all.
  if (right === 'approve' && !process.stdin.isTTY)
    throw needsPerson('Making a token that approves', `token add ${name} --right approve`);
  const { service } = call;
  const token = makeToken();
  const project = currentProjectKey(service);
  const row = { name, hash: sha256(token), project, right, createdAt: isoTime(service.clock.now()) };
  if (!(await service.store.addToken(row))) {
    const owner = (await service.store.listTokens()).find((token) => token.name === name)?.project ?? project;
    const remedy =
      owner === project
        ? `Choose another name, or first run: stepchart token remove ${name}`
        : `It belongs to the project ${quote(owner)}, and all projects share the names. Choose another.`;
    throw new StepchartError('InvalidArgument', `There is a token named ${quote(name)} already. ${remedy}`);
  }
  call.print({ ...shown(row), token }, () => token);
  if (!call.json) console.error(`It may ${right} the runs of ${quote(project)}. Keep it now: only its hash is stored.`);
}

export async function listTokens(call: Invocation): Promise<void> {
  call.print({ tokens: (await call.service.store.listTokens()).map(shown) }, ({ tokens }) =>
    tokens.length === 0
      ? 'There are no named tokens. Make one with: stepchart token add NAME --right drive'
      : table(tokens, [
          { title: 'NAME', text: ({ name }) => name },
          { title: 'RIGHT', text: ({ right }) => right },
          { title: 'CREATED', text: ({ created_at }) => created_at },
          { title: 'PROJECT', text: ({ project }) => project },
        ]),
  );
}

export async function removeToken(call: Invocation, name: string): Promise<void> {
  if (!(await call.service.store.removeToken(name)))
    throw new StepchartError('NotFound', `There is no token named ${quote(name)}. See them with: stepchart token list`);
  call.print({ ok: true, name }, () => `Removed the token ${name}.`);
}

function shown({
  name,
  right,
  project,
  createdAt,
}: TokenRow): Record<'name' | 'right' | 'project' | 'created_at', string> {
  return { name, right, project, created_at: createdAt };
}
