const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** The facts that Ansible's `setup` and its relatives can give, without `ansible_`. Interfaces come besides. */
export const FACT_NAMES = words(`
  all_ipv4_addresses all_ipv6_addresses apparmor architecture bios_date bios_vendor bios_version board_asset_tag
  board_name board_serial board_vendor board_version chassis_asset_tag chassis_serial chassis_vendor chassis_version
  cmdline date_time default_ipv4 default_ipv6 device_links devices distribution distribution_file_parsed
  distribution_file_path distribution_file_search_string distribution_file_variety distribution_major_version
  distribution_minor_version distribution_release distribution_version dns domain effective_group_id effective_user_id
  env fibre_channel_wwn fips form_factor fqdn hostname hostnqn interfaces is_chroot iscsi_iqn kernel kernel_version
  loadavg local lsb lvm machine machine_id memfree_mb memory_mb memtotal_mb mounts nodename os_family pkg_mgr
  proc_cmdline processor processor_cores processor_count processor_nproc processor_threads_per_core processor_vcpus
  product_name product_serial product_uuid product_version python python_version real_group_id real_user_id selinux
  selinux_python_present service_mgr ssh_host_key_dsa_public ssh_host_key_dsa_public_keytype ssh_host_key_ecdsa_public
  ssh_host_key_ecdsa_public_keytype ssh_host_key_ed25519_public ssh_host_key_ed25519_public_keytype
  ssh_host_key_rsa_public ssh_host_key_rsa_public_keytype swapfree_mb swaptotal_mb system system_capabilities
  system_capabilities_enforced system_vendor uptime_seconds user_dir user_gecos user_gid user_id user_shell user_uid
  userspace_architecture userspace_bits virtualization_role virtualization_tech_guest virtualization_tech_host
  virtualization_type locally_reachable_ips systemd
`);

/** What only a task such as `package_facts` would add to `ansible_facts`. */
export const TASK_FACTS = /^(packages|services|getent_\w+|discovered_interpreter_python|gather_subset|module_setup)$/;

const SETTINGS =
  /^(host|user|port|group|connection|managed|pass(word)?|timeout|pipelining|limit|(ssh|become|sudo|su|shell|python|private|remote|winrm|network|play|role|parent|loop|index)(_\w*)?|(docker|podman)_(host|user|extra_args|executable)|_\w*)$/;
const LONGEST_INTERFACE = 15;

/** Whether only the host can say if `ansible_<name>` is one of its network interfaces. */
export function mayBeInterface(name: string): boolean {
  return name.length <= LONGEST_INTERFACE && !SETTINGS.test(name);
}
