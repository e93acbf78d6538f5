import { currentConversation, Drivers } from '../clients/hooks/Drivers.js';
import { listingOf } from '../programs/listingOf.js';
import type { Project } from '../project/Project.js';
import { type Reply, reply, send } from '../runs/answer.js';
import { close, resume } from '../runs/lifecycle.js';
import { list } from '../runs/list.js';
import type { Run } from '../runs/Run.js';
import type { Visit } from '../runs/remote/Remote.js';
import type { Service } from '../runs/Service.js';
import { serverService } from '../runs/serverService.js';
import { start } from '../runs/start.js';
import { touch } from '../runs/update.js';
import { type View, viewOf } from '../runs/view/view.js';
import { settle } from '../runs/waiting/settle.js';
import { watch } from '../runs/waiting/watch.js';
import type { Json } from '../values/json.js';
import { StepchartError } from '../values/StepchartError.js';
import { quote, quoteAll } from '../values/text.js';
import { ApprovalForms } from './ApprovalForms.js';
import type { BrowseMethod } from './browse/methods.js';
import type { Call } from './Call.js';
import { optimiseSooner } from './optimiseSooner.js';
import { patienceOf } from './patienceOf.js';
import { type ArgumentsOf, readArguments, type ToolName } from './readArguments.js';
import { checkRight, keepingFailureBack, listForRemote } from './remote.js';
import { tools } from './tools.js';

type Handlers = { [Name in ToolName]: (args: ArgumentsOf<Name>, call: Call, service: Service) => Promise<object> };

/** What the tools do. It knows nothing of the MCP SDK. */
export class Toolbox {
  readonly #service: Service;
  readonly #drivers: Drivers;
  readonly #forms: ApprovalForms;
  readonly #conversation = currentConversation();
  readonly #stopping = new AbortController();
  readonly #watching: Promise<void>;
  /** The programs as they were when the client last listed them as prompts. */
  #offered: string | undefined;

  constructor(project: Project, service = serverService({ project })) {
    this.#service = service;
    this.#drivers = new Drivers(project);
    this.#forms = new ApprovalForms(this.#service);
    this.#watching = watch(this.#service, this.#stopping.signal);
  }

  async call(name: string, given: Record<string, unknown>, call: Call): Promise<object> {
    const tool = tools.find((candidate) => candidate.name === name);
    if (!tool) {
      const names = quoteAll(tools.map((known) => known.name));
      throw new StepchartError('InvalidArgument', `There is no tool ${quote(name)}. The tools are ${names}.`);
    }
    if (call.visit) checkRight(call.visit.remote, tool);
    return this.#handlers[tool.name](readArguments(tool, given) as never, call, call.visit ?? this.#service);
  }

  /** Answers a request for prompts or resources. Most sessions make few, so their code is loaded only now. */
  async browse(method: BrowseMethod, params: Record<string, unknown>, visit?: Visit): Promise<object> {
    if (method === 'prompts/list' && !visit)
      this.#offered = JSON.stringify((await this.#service.catalog.list()).programs);
    return (await import('./browse/browse.js')).browse(visit ?? this.#service, method, params);
  }

  /** Makes calls that wait answer now. */
  stopWaiting(): void {
    this.#stopping.abort();
  }

  async close(): Promise<void> {
    this.stopWaiting();
    await this.#watching;
    await this.#service.close();
  }

  readonly #handlers: Handlers = {
    sequencer_list_programs: async ({ filter }, { onProgramsChanged, visit }, { catalog }) => {
      if (visit) return listForRemote(visit, filter);
      const readings = await catalog.readAll();
      const all = listingOf(readings);
      if (this.#offered !== undefined && this.#offered !== JSON.stringify(all.programs)) onProgramsChanged?.();
      return filter ? listingOf(readings, filter) : all;
    },
    sequencer_start: async ({ program, params = {} }, call, service) =>
      this.#drive(await start(service, await service.catalog.find(program), params, call.caller), call),
    sequencer_next: async ({ instance_id, for_step_no, result, error }, call, service) => {
      optimiseSooner();
      return this.#drive(await reply(service, instance_id, for_step_no, replyOf(result, error), call.caller), call);
    },
    sequencer_current: async ({ instance_id, wait_seconds }, call, service) =>
      this.#view(this.#askAgain(await touch(service, instance_id)), call, wait_seconds),
    sequencer_resume: async ({ instance_id }, call, service) =>
      this.#drive(this.#askAgain(await resume(service, instance_id, call.caller)), call),
    sequencer_close: async ({ instance_id, delete_log = false }, { caller, visit }, service) => {
      const closed = await close(service, instance_id, delete_log, caller);
      if (!visit) this.#drivers.release(instance_id);
      return closed;
    },
    sequencer_list: (options, _, service) => list(service, options),
    sequencer_send: async ({ instance_id, event, data }, call, service) =>
      this.#view(await send(service, instance_id, event, data as Json | undefined, call.caller), call),
  };

  /** Starting, answering or resuming a run makes it this conversation's. Looking at it does not. */
  #drive(run: Run, call: Call): Promise<View> {
    // The hooks of a remote client cannot read this machine's notes.
    if (!call.visit) this.#drivers.assign(run, this.#conversation);
    return this.#view(run, call);
  }

  async #view(run: Run, call: Call, waitSeconds?: number): Promise<View> {
    const service = call.visit ?? this.#service;
    const { isBusy, onWait } = patienceOf(service, run, call, this.#forms, waitSeconds);
    const goesOn = (current: Run): boolean => !call.signal.aborted && !this.#stopping.signal.aborted && isBusy(current);
    const settled = await settle(service, run, { isBusy: goesOn, onWait });
    return viewOf(service, call.visit ? keepingFailureBack(call.visit, run, settled) : settled);
  }

  /** The agent has come back to the run, so a form that the person dismissed is shown again. */
  #askAgain(run: Run): Run {
    this.#forms.forgetDismissals(run.id);
    return run;
  }
}

/** Models that must fill in every argument send null for the one that they do not mean. */
function replyOf(result: unknown, error: string | undefined): Reply {
  if (error !== undefined && result == null) return { error };
  if (error === undefined && result !== undefined) return { result: result as Json };
  throw new StepchartError(
    'InvalidArgument',
    'Give either result, or error if the step cannot be done: one of them, not both.',
  );
}
