- hosts: web
  roles: [site]
