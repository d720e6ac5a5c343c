- hosts: all
  become: true
  gather_facts: false
  vars:
    users: [op0, op1, op2]
    key: ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8g bench
  tasks:
    - apt: { name: [bench-one, bench-two] }
    - apt: { name: bench-three }
    - group: { name: staffers }
    - user: { name: "{{ item }}", groups: staffers, shell: /bin/sh }
      loop: "{{ users }}"
    # authorized_key is not in ansible-core.
    - file: { path: "/home/{{ item }}/.ssh", state: directory, owner: "{{ item }}", mode: "700" }
      loop: "{{ users }}"
    - lineinfile:
        {
          path: "/home/{{ item }}/.ssh/authorized_keys",
          line: "{{ key }}",
          owner: "{{ item }}",
          mode: "600",
          create: true,
        }
      loop: "{{ users }}"
    - cron: { job: "/usr/bin/bench-job {{ item }}", name: "job {{ item }}", user: op0, minute: "{{ item }}" }
      loop: "{{ range(2) | list }}"
    - git: { repo: /srv/origin.git, dest: /srv/server/code, version: main }
    - file: { path: /srv/server/conf, state: directory, mode: "755" }
    - template: { src: templates/app.conf.j2, dest: "/srv/server/conf/s{{ index }}.conf", mode: "644" }
      loop: "{{ range(3) | list }}"
      loop_control: { loop_var: index }
