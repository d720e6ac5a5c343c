import { DMI } from './hardware.ts';
import { type Facts, lacking, type Readings } from './readings.ts';

type Sign = readonly [seen: unknown, type: string, role?: 'host'];

const KVM_VENDORS = ['QEMU', 'Amazon EC2', 'DigitalOcean', 'Google', 'Scaleway', 'Nutanix'];

/** The first sign that is seen decides, in Ansible's order: containers, firmware, processor, and then hypervisors. */
export function virtualizationFacts(readings: Readings): Facts {
  const text = (name: string): string => readings.text(name) ?? '';
  const [product = '', vendor = '', family, bios = ''] = [
    'product_name',
    'sys_vendor',
    'product_family',
    'bios_vendor',
  ].map((file) => text(DMI + file));
  const [cgroups, container, cpu] = [text('/proc/1/cgroup'), text('container'), text('/proc/cpuinfo')];
  const hasModule = (name: string): boolean =>
    readings.lines('/proc/modules').some((line) => line.startsWith(`${name} `));
  const isOpenVz = readings.has('/proc/vz') && !readings.has('/proc/lve');
  if (/IBM\/S390|PowerVM|User Mode Linux/.test(cpu) || readings.has('/rhev'))
    return lacking('virtualization_type virtualization_role', 'It is not worked out for this kind of machine.');
  const signs: Sign[] = [
    [/\/docker(\/|-[\da-f]+\.scope)/.test(cgroups), 'docker'],
    [/\/lxc\/|\/machine.slice\/machine-lxc/.test(cgroups), 'lxc'],
    [cgroups.includes('/system.slice/containerd.service'), 'containerd'],
    [container.includes('container=lxc'), 'lxc'],
    [container.includes('container=podman'), 'podman'],
    [/^container=./m.test(container), 'container'],
    [isOpenVz && readings.has('/proc/bc'), 'openvz', 'host'],
    [isOpenVz, 'openvz'],
    [text('/run/systemd/container'), text('/run/systemd/container')],
    [readings.has('/.dockerenv') || readings.has('/.dockerinit'), 'docker'],
    [text('/proc/xen/capabilities').includes('control_d'), 'xen', 'host'],
    [readings.has('/proc/xen'), 'xen'],
    [['KVM', 'KVM Server', 'Bochs', 'AHV'].includes(product), 'kvm'],
    [vendor === 'oVirt', 'oVirt'],
    [vendor === 'Red Hat' && family === 'RHV', 'RHV'],
    [vendor === 'Red Hat' && product === 'RHEV Hypervisor', 'RHEV'],
    [['VMware Virtual Platform', 'VMware7,1'].includes(product), 'VMware'],
    [['OpenStack Compute', 'OpenStack Nova'].includes(product), 'openstack'],
    [bios === 'Xen', 'xen'],
    [bios === 'innotek GmbH', 'virtualbox'],
    [['Amazon EC2', 'DigitalOcean', 'Hetzner'].includes(bios) || KVM_VENDORS.includes(vendor), 'kvm'],
    [vendor === 'KubeVirt', 'KubeVirt'],
    [vendor === 'Microsoft Corporation', 'VirtualPC'],
    [vendor === 'Parallels Software International Inc.', 'parallels'],
    [vendor === 'OpenStack Foundation', 'openstack'],
    [/^model name.*QEMU Virtual CPU|^machine.*emulated by qemu/m.test(cpu), 'kvm'],
    [hasModule('kvm'), 'kvm', 'host'],
    [hasModule('vboxdrv'), 'virtualbox', 'host'],
    [hasModule('virtio'), 'kvm'],
    [/^VMware/m.test(text('dmidecode')), 'VMware'],
    [text('dmidecode').includes('BHYVE'), 'bhyve'],
    [readings.has('/dev/kvm'), 'kvm', 'host'],
  ];
  const [, type, role = 'guest'] = signs.find(([seen]) => seen) ?? [true, 'NA', 'NA'];
  return { virtualization_type: isOpenVz ? 'openvz' : type, virtualization_role: role };
}
