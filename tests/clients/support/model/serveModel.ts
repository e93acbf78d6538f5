import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { anthropicApi } from './anthropicApi.js';
import { geminiApi } from './geminiApi.js';
import { openAiApi } from './openAiApi.js';

const apis = [anthropicApi, openAiApi, geminiApi];

/**
 * Serves `script` as a model. It is given `{ client, messages, prompt, tools, schema, body }`, where a message is
 * `{ role, text }`, or `{ role, call, args }` for a tool call, and answers, at once or by a promise, with one of:
 *
 *     { text }
 *     { call, args }                   the tool whose name ends in `call`
 *     { output }                       structured output, as the client asked for it
 *     { status, message, headers }     an HTTP error
 *
 * `usage: { input, output }` beside them replaces the token counts. What a script throws fails the test.
 */
export async function serveModel(script, socketFile) {
  const requests = [];
  const faults = [];

  async function respond(incoming, response) {
    const { pathname } = new URL(incoming.url, 'http://model');
    const api = apis.find(({ path }) => path.test(pathname));
    if (!api) return response.writeHead(404).end();

    const body = await json(incoming);
    const conversation = api.read(body);
    const said = conversation.messages.filter(({ role }) => role === 'user').map(({ text }) => text);
    const request = { client: api.client, ...conversation, prompt: said.join('\n'), body };
    const id = requests.push(request);
    const answer = await script(request);

    if (answer.status) {
      const { status, message = `Scripted error ${status}`, headers } = answer;
      return sendJson(response, status, api.error(status, message), headers);
    }
    const events = api.write({ id, ...replyOf(answer, request, api) }, body);
    if (pathname.endsWith(':generateContent')) return sendJson(response, 200, events[0]);
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const event of events)
      response.write(`${event.type ? `event: ${event.type}\n` : ''}data: ${JSON.stringify(event)}\n\n`);
    response.end();
  }

  const server = createServer((incoming, response) =>
    respond(incoming, response).catch((error) => {
      // A client that is killed while it sends is no fault of the script.
      if (incoming.complete) faults.push(error);
      // No client tries again after a 400.
      sendJson(response, 400, { error: { message: `The script failed: ${error.message}` } });
    }),
  );
  await once(server.listen(socketFile), 'listening');

  return {
    requests,
    close() {
      server.close();
      server.closeAllConnections();
    },
    faults,
  };
}

function replyOf(answer, { tools }, { outputTool }) {
  const usage = { input: 100, output: 10, ...answer.usage };
  if ('output' in answer) {
    const tool = tools.find(({ name }) => name === outputTool);
    return tool ? { usage, tool, args: answer.output } : { usage, text: JSON.stringify(answer.output) };
  }
  if (!answer.call) return { usage, text: answer.text };
  const tool = tools.find(({ name }) => name.endsWith(answer.call));
  if (!tool) throw new Error(`The client offers no tool "${answer.call}", only: ${tools.map(({ name }) => name)}`);
  return { usage, tool, args: answer.args ?? {} };
}

function sendJson(response, status, value, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(value));
}
