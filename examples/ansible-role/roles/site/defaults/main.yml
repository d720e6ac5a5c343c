site_name: "{{ ansible_fqdn }}"
site_root: "/srv/{{ site_name }}"
site_redirects: {}
site_cache_mb: "{{ [ansible_memtotal_mb // 16, 64] | min }}"
site_peers: "{{ groups.web | map('extract', hostvars, ['ansible_facts', 'hostname']) }}"
site_report_minute: "{{ 60 | random(seed=inventory_hostname) }}"
