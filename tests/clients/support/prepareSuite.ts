import { installClients } from './installClients.js';
import { openNamespace } from './openNamespace.js';

export default async function prepareSuite({ provide }) {
  // A machine that cannot isolate the clients is told so before the download.
  const trial = await openNamespace();
  await trial.close();
  provide('clients', await installClients());
}
