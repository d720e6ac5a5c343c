/** What `docker inspect` says of an object. The fields named here are only some of them. */
interface Inspected {
  readonly [field: string]: unknown;
}

type Pairs = Readonly<Record<string, string>> | null;

interface RunConfig extends Inspected {
  readonly Env?: readonly string[] | null;
  readonly Cmd?: readonly string[] | null;
  readonly Entrypoint?: readonly string[] | null;
  readonly User?: string;
  readonly Labels?: Pairs;
}

export interface DockerContainerValue extends Inspected {
  readonly Id: string;
  /** With a leading slash. */
  readonly Name: string;
  /** The image's id. */
  readonly Image: string;
  readonly State: Inspected & {
    readonly Status: string;
    readonly Running: boolean;
    readonly Paused: boolean;
    readonly ExitCode: number;
  };
  readonly Config: RunConfig & { readonly Image: string };
  readonly HostConfig: Inspected & {
    readonly Binds: readonly string[] | null;
    readonly PortBindings: Readonly<Record<string, readonly { HostIp: string; HostPort: string }[] | null>> | null;
    readonly RestartPolicy: { readonly Name: string; readonly MaximumRetryCount?: number };
    readonly NetworkMode: string;
    readonly Privileged: boolean;
  };
  readonly NetworkSettings: Inspected & { readonly Networks: Readonly<Record<string, Inspected>> | null };
}

export interface DockerImageValue extends Inspected {
  readonly Id: string;
  readonly RepoTags: readonly string[] | null;
  readonly Config: RunConfig | null;
}

export interface DockerVolumeValue extends Inspected {
  readonly Name: string;
  readonly Driver: string;
  readonly Mountpoint: string;
  readonly Labels: Pairs;
}

export interface DockerNetworkValue extends Inspected {
  readonly Id: string;
  readonly Name: string;
  readonly Driver: string;
  readonly Scope: string;
  readonly Attachable: boolean;
  readonly Labels: Pairs;
  readonly Options: Pairs;
  readonly IPAM: {
    readonly Driver: string;
    readonly Options?: Pairs;
    readonly Config:
      | readonly { Subnet?: string; Gateway?: string; IPRange?: string; AuxiliaryAddresses?: Pairs }[]
      | null;
  };
}

export interface DockerSystemInfoValue extends Inspected {
  readonly ServerVersion: string;
  readonly Containers: number;
  readonly Images: number;
  readonly Driver: string;
  readonly DockerRootDir: string;
}
