- hosts: all
  become: true
  gather_facts: false
  tasks:
    - group: { name: app }
    - user: { name: app, group: app, home: /home/app, shell: /bin/sh }
    - file: { path: "/srv/app/d{{ item }}", state: directory, owner: app, group: app, mode: "750" }
      loop: "{{ range(5) | list }}"
    - template: { src: templates/app.conf.j2, dest: "/srv/app/d0/s{{ index }}.conf", owner: app, mode: "640" }
      loop: "{{ range(8) | list }}"
      loop_control: { loop_var: index }
    - copy: { src: files/asset.txt, dest: "/srv/app/d1/a{{ item }}.txt", owner: app, mode: "644" }
      loop: "{{ range(4) | list }}"
    - lineinfile:
        { path: /srv/app/d2/env, regexp: "^KEY{{ item }}=", line: "KEY{{ item }}=value{{ item }}", create: true }
      loop: "{{ range(6) | list }}"
    - blockinfile:
        { path: "/srv/app/d3/b{{ item }}", block: "block {{ item }}", marker: "# {mark} BLOCK", create: true }
      loop: "{{ range(2) | list }}"
    - file: { path: "/srv/app/d4/l{{ item }}", src: "/srv/app/d0/s{{ item }}.conf", state: link }
      loop: "{{ range(3) | list }}"
