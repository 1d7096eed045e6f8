collect_ignore_glob = ["*/class"]  # students' work, which test_stored.py has marked
