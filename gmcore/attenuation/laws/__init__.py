"""The attenuation laws, a file for each author's. Pages, commands and residuals take what `lists.py` holds.

`LAWS` each give one peak from a magnitude and a distance, as the papers' do. `MODELS` are today's, for `predict`.
"""
