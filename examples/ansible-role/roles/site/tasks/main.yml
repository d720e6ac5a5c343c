- include_vars: "{{ ansible_os_family }}.yml"
- command: apt-get install -y nginx
  args: { creates: /usr/sbin/nginx }
- file: { path: "{{ site_root }}", state: directory, group: "{{ site_group }}", mode: "755" }
- copy: { src: robots.txt, dest: "{{ site_root }}/robots.txt", mode: "644" }
- template: { src: report.cron.j2, dest: /etc/cron.d/site-report, mode: "644" }
- template: { src: site.conf.j2, dest: "{{ site_config }}", mode: "644" }
  notify: Reload nginx
- service: { name: nginx, state: started, enabled: true }
