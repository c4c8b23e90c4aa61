# Its last releases only redirect to everpure.flashblade, whose names their events then have.
same-as: everpure.flashblade
versions: '>=1.11.0,<2.0.0'
