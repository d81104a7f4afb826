site_name: Ledger
