import csv


class Importer:
    def __init__(self, contacts):
        self.contacts = contacts

    def run(self, path):
        with open(path, newline="") as source:
            for row in csv.DictReader(source):
                self.add_row(row)
        return len(self.contacts)

    def forget(self, email):
        self.contacts.pop(email, None)

    def add_row(self, row):
        name = row["name"].strip()
        email = row["email"].strip()
        if "@" not in email:
            raise ValueError(f"bad address for {name}")
        self.contacts[email] = name
