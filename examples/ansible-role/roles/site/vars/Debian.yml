site_config: /etc/nginx/conf.d/{{ site_name }}.conf
site_group: www-data
