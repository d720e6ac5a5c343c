all:
  vars:
    ansible_connection: local
    tls: yes
    file_mode: "0644"
  children:
    web:
      hosts:
        web1:
        web2:
          port: 8082
      vars:
        port: 8080
        workers: "{{ port // 1000 }}"
