site_name: shop.test
site_redirects:
  301: /old
  302: /sale
