import { createHash } from 'node:crypto';
import { version } from '../../../project/installation.js';
import { entriesOf } from '../../../runs/journal/readJournal.js';
import { verify } from '../../../runs/journal/verify.js';
import { isoTime } from '../../../values/isoTime.js';
import { messageOf } from '../../../values/text.js';
import { revealing } from '../../masking/Masker.js';
import { maskOutcome } from '../../masking/maskEntry.js';
import { RunDigest } from '../../stats/RunDigest.js';
import { StateTallies, stateStatsOf } from '../../stats/StateTallies.js';
import { type Excerpt, entriesWithSteps } from '../Excerpt.js';
import { entryView } from './entryView.js';
import { type Content, html, Markup } from './html.js';
import { PathTaken } from './PathTaken.js';
import { pinnedPicture } from './pinnedPicture.js';
import { reportStyles } from './reportStyles.js';
import { outcomeView, statesView, tilesView } from './summaryView.js';

/** One page about a run, which runs no script and loads nothing. */
export async function* reportOf(excerpt: Excerpt): AsyncGenerator<string> {
  const [digest, path] = [new RunDigest(excerpt.id), new PathTaken()];
  let lastAt = '';
  for await (const entry of entriesOf(excerpt.service.store, excerpt.id, 0, excerpt.seq)) {
    digest.add(entry);
    path.add(entry);
    lastAt = entry.at;
  }
  yield (await opening(excerpt, digest, path, lastAt)).source;
  let firstDay: string | undefined;
  for await (const [entry, step] of entriesWithSteps(excerpt)) {
    firstDay ??= entry.at.slice(0, 10);
    yield entryView(entry, step, firstDay).source;
  }
  yield html`</ol></section></main>${await footer(excerpt, digest)}</body></html>\n`.source;
}

async function opening(excerpt: Excerpt, digest: RunDigest, path: PathTaken, lastAt: string): Promise<Markup> {
  const { service, id, seq, masker } = excerpt;
  const snapshot = await service.ledger.snapshotAt(id, seq);
  const { program, startedAt, closed, state } = snapshot;
  const status = state.outcome?.status ?? (closed ? 'closed' : 'open');
  const tallies = new StateTallies();
  digest.countSteps(tallies);
  const states = tallies.all.map((tally) => stateStatsOf(program.name, tally));
  const picture = await pinnedPicture(excerpt, snapshot).then(
    (svg) => new Markup(svg),
    (error) => html`<p class="value">The pinned program cannot be drawn: ${masker.text(messageOf(error))}</p>`,
  );
  const styles = reportStyles + path.styles();
  const utc = (time: string): string => `${time.slice(0, 10)} ${time.slice(11, 19)} UTC`;
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyFor(styles, picture)}">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${program.name} · run ${id}</title>
<style>${new Markup(styles)}</style></head><body>
<header><h1 class="${status}">${program.name} <span class="pill">${status}</span></h1>
<p>Run <code>${id}</code> · started ${utc(isoTime(startedAt))} · last entry ${utc(lastAt)}</p>
${masker === revealing && html`<p><b class="problem">Secrets are not masked in this report.</b></p>`}</header>
<main>${tilesView(Date.parse(digest.endedAt || lastAt) - startedAt, states, digest.usage)}
${outcomeView(state.outcome && maskOutcome(state.outcome, masker))}
<section><h2>Path taken</h2><figure><div class="scroll chart">${picture}</div>
<figcaption>The program as this run has it pinned. Blue arrows were taken, faded states were never entered, and the heavy outline is where the run ${state.outcome ? 'ended' : 'stands'}.</figcaption></figure></section>
${statesView(states)}
<section><h2>Journal</h2><ol>
`;
}

async function footer({ service, id, seq, masker }: Excerpt, { hash }: RunDigest): Promise<Content> {
  const result = await verify(service, id);
  const verdict = result.ok
    ? `The hash chain of these ${seq} entries verified when this report was written.`
    : html`<b class="problem">The journal did not verify. ${result.message}</b>`;
  return html`<footer><p>${verdict} To check it again:</p><p><code>stepchart verify ${id} --head ${hash}</code></p>
<p>Written by Stepchart ${version}. Times are UTC.${masker !== revealing && ' Secrets that it recognised are masked.'}${masker.problem && ' Texts are masked whole, since the patterns in the settings could not be applied.'}</p></footer>`;
}

/** Allows the page's own style sheet and that of the picture, by their hashes, and nothing else. */
function policyFor(styles: string, { source }: Markup): string {
  const sheets = [styles, ...(/<style>(.*?)<\/style>/s.exec(source)?.slice(1) ?? [])];
  const hashes = sheets.map((sheet) => `'sha256-${createHash('sha256').update(sheet).digest('base64')}'`);
  return `default-src 'none'; style-src ${hashes.join(' ')}; base-uri 'none'; form-action 'none'`;
}
