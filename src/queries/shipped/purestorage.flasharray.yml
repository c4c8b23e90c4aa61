# Its last releases only redirect to everpure.flasharray, whose names their events then have.
same-as: everpure.flasharray
versions: '>=1.19.1,<2.0.0'
