import { currentSettings, projectKey } from '../project/readSettings.js';
import type { CoreService } from './CoreService.js';
import type { Service } from './Service.js';

export function currentProjectKey({ project, remote }: Service & Pick<CoreService, 'remote'>): string {
  return remote?.project ?? projectKey(project, currentSettings(project, 'InvalidArgument'));
}
