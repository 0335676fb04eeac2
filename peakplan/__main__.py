from peakplan.cli import main

raise SystemExit(main())
