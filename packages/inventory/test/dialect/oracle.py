"""Renders the templates on stdin for the host n1 of the inventory in the working folder, as Ansible's template module
would. One that Ansible refuses gives null."""

import json
import os
import sys

from ansible.inventory.manager import InventoryManager
from ansible.parsing.dataloader import DataLoader
from ansible.playbook.play import Play
from ansible.template import AnsibleEnvironment, Templar, generate_ansible_template_vars
from ansible.vars.hostvars import HostVars
from ansible.vars.manager import VariableManager

here = os.getcwd()
loader = DataLoader()
loader.set_basedir(here)
inventory = InventoryManager(loader, ["hosts"])
manager = VariableManager(loader, inventory)
HostVars(inventory, manager, loader)


def render(source):
    variables = manager.get_vars(play=Play.load({"hosts": "all"}, manager, loader), host=inventory.get_host("n1"))
    variables.update(generate_ansible_template_vars("hosts"), ansible_search_path=[here])
    templar = Templar(loader, variables=variables).copy_with_new_env(AnsibleEnvironment, searchpath=[f"{here}/templates"])
    try:
        return templar.do_template(source, escape_backslashes=False)
    except Exception:
        return None


json.dump([render(source) for source in json.load(sys.stdin)], sys.stdout)
