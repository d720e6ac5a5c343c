aliases: [www, "{{ inventory_hostname }}.example.com"]
