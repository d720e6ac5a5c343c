FROM alpine:3.22
RUN apk add --no-cache busybox-extras postgresql-client
COPY index.cgi /www/cgi-bin/
RUN chmod 755 /www/cgi-bin/index.cgi
USER 65534
# As process 1, httpd ignores SIGTERM. It has nothing to save.
STOPSIGNAL SIGKILL
CMD ["httpd", "-f", "-p", "8080", "-h", "/www"]
