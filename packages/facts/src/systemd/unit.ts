import { fact } from '@fig-deploy/core';
import { SYSTEMD_MANAGER, unitName } from './systemctl.ts';
import { UnitDetails } from './unit-details.ts';

export interface SystemdUnitValue {
  /** The unit's real name, where the one asked for is an alias. */
  id: string;
  /** Such as `loaded`, `not-found`, `masked` or `bad-setting`. */
  loadState: string;
  /** Such as `active`, `inactive`, `failed` or `activating`. */
  activeState: string;
  /** Such as `running`, `listening`, `waiting` or `exited`. */
  subState: string;
  /** Such as `enabled`, `disabled`, `static` or `generated`; empty without a unit file. */
  unitFileState: string;
  /** Its files have changed since systemd read them. */
  needDaemonReload: boolean;
}

/** The state of one systemd unit of any type. Units that are asked for together share one `systemctl`. */
export const SystemdUnit = fact({
  name: 'systemd.SystemdUnit',
  args: {
    /** The unit's name; `.service` may be left out. */
    unit: unitName,
    ...SYSTEMD_MANAGER,
  },
  async derive(args, { host }): Promise<SystemdUnitValue> {
    const { id, loadState, activeState, subState, unitFileState, needDaemonReload } = await host.getFact(
      UnitDetails,
      args,
    );
    return { id, loadState, activeState, subState, unitFileState, needDaemonReload };
  },
});
