"""One function per use. The command line and the pages get all their results here."""
